package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import java.io.PrintStream;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/**
 * The terminal gets Pelorus's own messages, a line each. The file also gets stack traces and the libraries' warnings.
 */
final class ServiceLog {
    private final boolean json;

    private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();

    /** With no file to hold them, stack traces go to the terminal. */
    ServiceLog(boolean hasFile, boolean json) {
        this.json = json;
        SLF4JBridgeHandler.removeHandlersForRootLogger();
        SLF4JBridgeHandler.install();
        System.setErr(new PrintStream(System.err, true, UTF_8) {
            /** Ontop's parsers were made by two versions of ANTLR, which says so here. */
            @Override
            @SuppressWarnings("AnnotateFormatMethod")
            public PrintStream printf(String format, Object... arguments) {
                return format.startsWith("ANTLR ") ? this : super.printf(format, arguments);
            }
        });
        context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
        context.getLogger("org.pelorus").setLevel(Level.INFO);
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setTarget("System.err");
        attach(console, "org.pelorus", !hasFile);
    }

    void alsoTo(Path file) {
        RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
        appender.setContext(context);
        appender.setFile(file.toString());
        FixedWindowRollingPolicy rolling = new FixedWindowRollingPolicy();
        rolling.setContext(context);
        rolling.setParent(appender);
        rolling.setFileNamePattern(file.toString().replaceAll("[%()]", "\\\\$0") + ".%i");
        rolling.setMaxIndex(3);
        rolling.start();
        SizeBasedTriggeringPolicy<ILoggingEvent> trigger = new SizeBasedTriggeringPolicy<>();
        trigger.start();
        appender.setRollingPolicy(rolling);
        appender.setTriggeringPolicy(trigger);
        attach(appender, Logger.ROOT_LOGGER_NAME, true);
    }

    private void attach(OutputStreamAppender<ILoggingEvent> appender, String logger, boolean detailed) {
        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setContext(context);
        encoder.setLayout(new LogLayout(json, detailed));
        encoder.setCharset(UTF_8);
        encoder.start();
        appender.setContext(context);
        appender.setEncoder(encoder);
        appender.start();
        context.getLogger(logger).addAppender(appender);
    }
}
