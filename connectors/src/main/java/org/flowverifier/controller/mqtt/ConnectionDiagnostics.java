package org.flowverifier.controller.mqtt;

import java.net.UnknownHostException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.eclipse.paho.client.mqttv3.MqttException;

/** Explains why a connection to the broker failed, and what to do about it. */
record ConnectionDiagnostics(Broker broker, String clientId) {
    /** The date format in the JDK's certificate errors. */
    private static final DateTimeFormatter JDK_DATE =
            DateTimeFormatter.ofPattern("EEE MMM dd HH:mm:ss zzz yyyy", Locale.US);

    /**
     * The message for the user.
     *
     * @param accepted whether the broker had accepted the connection
     */
    String of(Exception failure, boolean accepted, Instant now) {
        return certificateDates(failure, accepted, now)
                .or(() -> failure instanceof MqttException mqtt ? refusal(mqtt) : Optional.empty())
                .orElseGet(() -> network(failure, accepted) + " (" + raw(failure) + ")");
    }

    /** The exception's own message, followed by that of its cause. */
    static String raw(Exception failure) {
        Throwable cause = failure.getCause();
        return Objects.requireNonNullElse(failure.getMessage(), "no details")
                + (cause == null || cause.getMessage() == null ? "" : ": " + cause.getMessage());
    }

    private Optional<String> certificateDates(Exception failure, boolean accepted, Instant now) {
        String clock = ", and the box's clock says " + now.truncatedTo(ChronoUnit.SECONDS) + ". ";
        String expired = clock + "Renew the certificate, or set the clock.";
        String early = clock + "Set the clock, or wait until then.";
        Optional<String> brokers = cause(failure, CertificateExpiredException.class)
                .map(cause -> "The broker's certificate expired on " + dateIn(cause) + expired)
                .or(() -> cause(failure, CertificateNotYetValidException.class)
                        .map(cause ->
                                "The broker's certificate is not yet valid: it begins on " + dateIn(cause) + early));
        // A broker that rejects the box's certificate may just close the connection, so the box checks the dates
        // itself.
        if (brokers.isEmpty()
                && !accepted
                && (cause(failure, SSLException.class).isPresent() || isClosed(failure))) {
            for (X509Certificate own : broker.ownCertificates()) {
                if (own.getNotAfter().toInstant().isBefore(now)) {
                    return Optional.of("The box's certificate, mqtt.certificate_file, expired on "
                            + own.getNotAfter().toInstant() + expired);
                } else if (own.getNotBefore().toInstant().isAfter(now)) {
                    return Optional.of("The box's certificate, mqtt.certificate_file, is not yet valid: it begins on "
                            + own.getNotBefore().toInstant() + early);
                }
            }
        }
        return brokers;
    }

    private Optional<String> refusal(MqttException failure) {
        return switch (failure.getReasonCode()) {
            case MqttException.REASON_CODE_FAILED_AUTHENTICATION, MqttException.REASON_CODE_NOT_AUTHORIZED ->
                Optional.of(
                        broker.access().username().isPresent()
                                ? "The broker refused the user name or the password: not authorized. Check mqtt.username and mqtt.password_file."
                                : "The broker refused the box: not authorized. It may want a password: set mqtt.username and mqtt.password_file.");
            case MqttException.REASON_CODE_INVALID_CLIENT_ID ->
                Optional.of("The broker refused the client id " + clientId + ". Allow it there, or change service.id.");
            case MqttException.REASON_CODE_CLIENT_TIMEOUT ->
                Optional.of("The broker does not answer. Check that it runs, and the network.");
            default -> Optional.empty();
        };
    }

    private String network(Exception failure, boolean accepted) {
        if (cause(failure, UnknownHostException.class).isPresent()) {
            return "The broker's host name is unknown. Check mqtt.broker, and DNS.";
        } else if (accepted && isClosed(failure)) {
            return "The broker closed the connection. It has stopped, or another client has connected with the same id, "
                    + clientId + ".";
        } else if (cause(failure, SSLException.class).isPresent()) {
            return "TLS failed. Check mqtt.ca_file, the host name in mqtt.broker, and the box's own certificate.";
        } else if (isClosed(failure)) {
            return "The broker closed the connection before it let the box in. Check whether that port needs ssl://, or a certificate.";
        } else if (failure instanceof MqttException) {
            return "The broker cannot be reached. Check that it runs, mqtt.broker, and the network.";
        }
        return "The box itself failed.";
    }

    private static boolean isClosed(Exception failure) {
        return failure instanceof MqttException mqtt && BrokerLink.wasClosed(mqtt);
    }

    private static String dateIn(Throwable cause) {
        String text = String.valueOf(cause.getMessage()).replaceFirst("^Not(After|Before): ", "");
        try {
            return ZonedDateTime.parse(text, JDK_DATE).toInstant().toString();
        } catch (DateTimeParseException otherForm) {
            return text;
        }
    }

    private static Optional<Throwable> cause(Throwable failure, Class<? extends Throwable> type) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .filter(type::isInstance)
                .findFirst();
    }
}
