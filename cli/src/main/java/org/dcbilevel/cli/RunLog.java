package org.dcbilevel.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dcbilevel.cli.output.Text;
import org.slf4j.LoggerFactory;

/** Writes what any module logs during a command to standard error, and keeps the warnings for the JSON result. */
final class RunLog extends AppenderBase<ILoggingEvent> implements AutoCloseable {
    private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
    private final Level shown = Level.toLevel(System.getenv("DCBILEVEL_LOG"), Level.WARN);
    private final List<String> warnings = new ArrayList<>();
    private PrintWriter err = new PrintWriter(PrintWriter.nullWriter());

    /** Listens until it is closed. A level that hides warnings leaves them in the result. */
    void open(PrintWriter standardError) {
        err = standardError;
        root.setLevel(shown.isGreaterOrEqual(Level.WARN) ? Level.WARN : shown);
        setContext(root.getLoggerContext());
        start();
        root.addAppender(this);
    }

    @Override
    protected synchronized void append(ILoggingEvent event) {
        String message = Text.printable(event.getFormattedMessage());
        boolean warning = event.getLevel().equals(Level.WARN);
        if (warning) {
            warnings.add(message);
        }
        if (event.getLevel().isGreaterOrEqual(shown)) {
            String kind = warning ? "warning" : event.getLevel().toString().toLowerCase(Locale.ROOT);
            err.println("dcbilevel: " + kind + ": " + message);
            if (event.getThrowableProxy() != null) {
                err.print(ThrowableProxyUtil.asString(event.getThrowableProxy()));
            }
            err.flush();
        }
    }

    synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public void close() {
        root.detachAppender(this);
    }
}
