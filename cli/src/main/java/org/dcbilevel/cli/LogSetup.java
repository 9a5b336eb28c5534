package org.dcbilevel.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.core.spi.ContextAwareBase;
import java.util.List;

/** Prepares Logback for {@link RunLog}. It is code because reading a logback.xml takes longer than a small solve. */
public final class LogSetup extends ContextAwareBase implements Configurator {
    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        // These log failures that their callers handle, or report in the user's terms.
        List.of("com.joptimizer", "com.github.pjfanning", "org.apache.poi", "org.apache.xmlbeans")
                .forEach(library -> loggers.getLogger(library).setLevel(Level.OFF));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
