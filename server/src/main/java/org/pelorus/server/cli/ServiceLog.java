package org.pelorus.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.OutputStreamAppender;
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
    private static final String TIME = "%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level ";

    private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();

    /** With no file to hold them, stack traces go to the terminal. */
    ServiceLog(boolean hasFile) {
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
        attach(console, "org.pelorus", TIME + (hasFile ? "%msg%n%nopex" : "%msg%n"));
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
        attach(appender, Logger.ROOT_LOGGER_NAME, TIME + "[%thread] %logger{30} %msg%n");
    }

    private void attach(OutputStreamAppender<ILoggingEvent> appender, String logger, String pattern) {
        PatternLayoutEncoder encoder = new PatternLayoutEncoder();
        encoder.setContext(context);
        encoder.setPattern(pattern);
        encoder.start();
        appender.setContext(context);
        appender.setEncoder(encoder);
        appender.start();
        context.getLogger(logger).addAppender(appender);
    }
}
