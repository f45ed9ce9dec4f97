package org.flowverifier.controller.host.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.util.Duration;
import ch.qos.logback.core.util.FileSize;
import java.io.IOException;
import java.nio.file.Files;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A copy of the service's latest log lines, for members of its group who may not read the system journal. */
public record LogCopy(RuntimeDirectory directory) {
    /** The limit for each of the two files. They are in memory. */
    private static final long MOST_BYTES = 256 * 1024;

    private static final String NAME = "service.log";

    /** Sends each later log line of this process to the copy too. */
    public void start() {
        start((LoggerContext) LoggerFactory.getILoggerFactory());
    }

    void start(LoggerContext context) {
        var appender = new RollingFileAppender<ILoggingEvent>();
        appender.setContext(context);
        appender.setFile(directory.path().resolve(NAME).toString());

        var encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setCharset(UTF_8);
        encoder.setPattern("%d{yyyy-MM-dd'T'HH:mm:ssX, UTC} %-5level %replace(%msg){'\\p{Cntrl}', ' '}%n%nopex");
        encoder.start();
        appender.setEncoder(encoder);

        var rolling = new FixedWindowRollingPolicy();
        rolling.setContext(context);
        rolling.setParent(appender);
        rolling.setFileNamePattern(appender.rawFileProperty() + ".%i");
        rolling.setMaxIndex(1);
        rolling.start();
        appender.setRollingPolicy(rolling);

        var limit = new SizeBasedTriggeringPolicy<ILoggingEvent>();
        limit.setContext(context);
        limit.setMaxFileSize(new FileSize(MOST_BYTES));
        limit.setCheckIncrement(new Duration(0));
        limit.start();
        appender.setTriggeringPolicy(limit);

        appender.start();
        context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    }

    /** The lines, oldest first. Empty if there are none, or if this user may not read them. */
    String read() {
        return read(NAME + ".1") + read(NAME);
    }

    private String read(String name) {
        try {
            return new String(Files.readAllBytes(directory.path().resolve(name)), UTF_8);
        } catch (IOException missing) {
            return "";
        }
    }
}
