package org.example.acme;

import java.io.IOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flowverifier.controller.mfc.internal.MfcMake;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.serial.SerialLine;
import org.flowverifier.metrology.Words;

/** Sets an Acme in percent of full scale, and reads the setpoint back. */
final class AcmeDriver implements MfcMake.Driver {
    private final SerialLine line;
    private final String prefix;
    private final Pattern setpointReply;
    private final double fullScale;

    AcmeDriver(SerialLine line, int address, double fullScale) {
        this.line = line;
        this.fullScale = fullScale;
        prefix = String.format(Locale.ROOT, "@%02d ", address);
        setpointReply = Pattern.compile(prefix + "SP (\\d{1,3}\\.\\d\\d)");
    }

    @Override
    public void set(double setpoint) throws IOException {
        String reply = line.ask(prefix + "SET " + percent(setpoint));
        if (reply.equals(prefix + "ERR RANGE")) {
            throw new HardwareException(
                    "The Acme refused the setpoint " + percent(setpoint) + " %. Ask for 0 to 100 % of full scale.");
        }
        if (!reply.equals(prefix + "OK")) {
            throw garbled(reply);
        }
        verify(setpoint);
    }

    @Override
    public void verify(double setpoint) throws IOException {
        String reply = line.ask(prefix + "GET");
        Matcher held = setpointReply.matcher(reply);
        if (!held.matches()) {
            throw garbled(reply);
        }
        if (Double.parseDouble(held.group(1)) != Double.parseDouble(percent(setpoint))) {
            throw new HardwareException("The Acme has the setpoint " + held.group(1) + " %, not " + percent(setpoint)
                    + " %. Check that nothing else sets it.");
        }
    }

    private String percent(double setpoint) {
        return String.format(Locale.ROOT, "%.2f", 100 * setpoint / fullScale);
    }

    private static IOException garbled(String reply) {
        return new IOException("the Acme's reply " + Words.quote(reply) + " is not understood");
    }
}
