package org.flowverifier.drivers;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.spi.Spi;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/** Small fakes of Pi4J's interfaces. Any call that the drivers are not meant to make fails the test. */
final class Fakes {
    static final long MS = 1_000_000;

    private Fakes() {}

    /** The device answers each frame. No answer fails the transfer as Pi4J does: with -1, and the old bytes in the buffer. */
    static Spi spi(Function<byte[], Optional<byte[]>> device) {
        return fake(Spi.class, (proxy, method, args) -> {
            if (!method.getName().equals("transfer") || args.length != 5) {
                throw new UnsupportedOperationException(method.toString());
            }
            int length = (int) args[4];
            Optional<byte[]> reply = device.apply(Arrays.copyOf((byte[]) args[0], length));
            reply.ifPresent(bytes -> System.arraycopy(bytes, 0, args[2], 0, length));
            return reply.isPresent() ? length : -1;
        });
    }

    static DigitalInput input(BooleanSupplier isHigh) {
        return fake(DigitalInput.class, (proxy, method, args) -> switch (method.getName()) {
            case "isHigh" -> isHigh.getAsBoolean();
            case "isLow" -> !isHigh.getAsBoolean();
            default -> throw new UnsupportedOperationException(method.toString());
        });
    }

    /** It starts low, and reports each level that it is driven to. */
    static DigitalOutput output(Consumer<Boolean> driven) {
        boolean[] high = {false};
        return fake(DigitalOutput.class, (proxy, method, args) -> {
            high[0] = switch (method.getName()) {
                case "high" -> true;
                case "low" -> false;
                case "toggle" -> !high[0];
                case "setState" -> (boolean) args[0];
                default -> throw new UnsupportedOperationException(method.toString());
            };
            driven.accept(high[0]);
            return proxy;
        });
    }

    private static <T> T fake(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
