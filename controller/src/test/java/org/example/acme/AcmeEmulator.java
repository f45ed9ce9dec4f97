package org.example.acme;

import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An Acme's side of the protocol. It ignores frames for other addresses, and those that it does not know. */
final class AcmeEmulator {
    private final String prefix;
    private final Pattern setRequest;
    private final DoubleConsumer setpointFraction;
    private double setpointPercent;

    AcmeEmulator(int address, DoubleConsumer setpointFraction) {
        this.setpointFraction = setpointFraction;
        prefix = String.format(Locale.ROOT, "@%02d ", address);
        setRequest = Pattern.compile(prefix + "SET (-?\\d+(?:\\.\\d+)?)");
    }

    Optional<String> answer(String request) {
        if (request.equals(prefix + "GET")) {
            return Optional.of(prefix + String.format(Locale.ROOT, "SP %.2f", setpointPercent));
        }
        Matcher set = setRequest.matcher(request);
        if (!set.matches()) {
            return Optional.empty();
        }
        double percent = Double.parseDouble(set.group(1));
        if (percent < 0 || percent > 100) {
            return Optional.of(prefix + "ERR RANGE");
        }
        setpointPercent = percent;
        setpointFraction.accept(percent / 100);
        return Optional.of(prefix + "OK");
    }
}
