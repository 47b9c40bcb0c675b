package org.pelorus.server.cli;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.pelorus.server.access.Secrets;

/**
 * An event as a line of text or of JSON, with no secret in it.
 *
 * <p>A detailed one has the thread, the logger and the stack trace.
 */
final class LogLayout extends LayoutBase<ILoggingEvent> {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm:ss.SSSX").withZone(ZoneOffset.UTC);

    private final boolean json;
    private final boolean detailed;

    LogLayout(boolean json, boolean detailed) {
        this.json = json;
        this.detailed = detailed;
    }

    @Override
    public String doLayout(ILoggingEvent event) {
        String time = TIME.format(event.getInstant());
        String message = Secrets.hidden(String.valueOf(event.getFormattedMessage()));
        String trace = detailed ? Secrets.hidden(ThrowableProxyUtil.asString(event.getThrowableProxy())) : "";
        if (!json) {
            String source = detailed ? "[" + event.getThreadName() + "] " + event.getLoggerName() + " " : "";
            return "%s %-5s %s%s\n%s".formatted(time, event.getLevel(), source, Terminal.harmless(message), trace);
        }
        ObjectNode line = Client.JSON
                .createObjectNode()
                .put("time", time)
                .put("level", event.getLevel().toString())
                .put("logger", event.getLoggerName())
                .put("thread", event.getThreadName())
                .put("message", message);
        return (trace.isEmpty() ? line : line.put("stack", trace)) + "\n";
    }
}
