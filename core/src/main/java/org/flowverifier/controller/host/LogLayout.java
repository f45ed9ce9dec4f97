package org.flowverifier.controller.host;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LevelToSyslogSeverity;
import ch.qos.logback.core.LayoutBase;
import java.time.temporal.ChronoUnit;
import org.flowverifier.controller.host.internal.JournalStream;
import org.flowverifier.metrology.Words;

/** Formats each log event as one line. Under systemd the line starts with its priority, and journald adds the time. */
public final class LogLayout extends LayoutBase<ILoggingEvent> {
    private final boolean toJournal = JournalStream.isStandardError();

    /** Logback instantiates it by its class name. */
    public LogLayout() {}

    @Override
    public String doLayout(ILoggingEvent event) {
        return (toJournal
                        ? "<" + LevelToSyslogSeverity.convert(event) + ">"
                        : Words.format(
                                "%s %-5s ", event.getInstant().truncatedTo(ChronoUnit.SECONDS), event.getLevel()))
                + event.getFormattedMessage().replaceAll("\\p{Cntrl}", " ")
                + "\n";
    }
}
