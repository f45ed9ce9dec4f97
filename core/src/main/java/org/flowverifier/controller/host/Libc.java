package org.flowverifier.controller.host;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;

/** The system calls that Java has no way to make. A thread id of 0 means the calling thread. */
interface Libc extends Library {
    static Libc load() {
        return Native.load("c", Libc.class);
    }

    int sched_setscheduler(int thread, int policy, int[] priority) throws LastErrorException;

    int sched_setaffinity(int thread, NativeLong maskBytes, long[] mask) throws LastErrorException;

    int adjtimex(byte[] timex);

    String strerror(int code);
}
