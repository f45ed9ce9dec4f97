package org.flowverifier.drivers.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class ReasonsTest {
    @Test
    void looksThroughWrappersThatHaveNoWordsOfTheirOwn() {
        var denied = new IllegalStateException(new IOException("Permission denied"));

        assertThat(Reasons.of(new ExceptionInInitializerError(denied))).isEqualTo("Permission denied");
        assertThat(Reasons.of(new IOException("No such device", denied))).isEqualTo("No such device");
        assertThat(Reasons.of(new IOException())).isEqualTo("the system gives no reason");
        assertThat(Reasons.of(new ExceptionInInitializerError(new UnsatisfiedLinkError("/tmp/a.so"))))
                .startsWith("its native library cannot be loaded");
    }
}
