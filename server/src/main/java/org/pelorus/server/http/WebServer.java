package org.pelorus.server.http;

import io.micronaut.context.ApplicationContext;
import io.micronaut.runtime.server.EmbeddedServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Map;
import org.pelorus.embedded.StartupException;
import org.pelorus.server.access.AccessSettings;
import org.pelorus.server.service.Service;
import org.pelorus.server.service.Settings;

/** Serves a service's routes. */
public final class WebServer implements AutoCloseable {
    private static final int LONGEST_URL = 65_536;

    private final ApplicationContext context;
    private final URI address;

    private WebServer(ApplicationContext context, URI address) {
        this.context = context;
        this.address = address;
    }

    /** Fails as {@link #start} would on an address that cannot be had, before anything slow has been started. */
    public static void checkAddress(String host, int port) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(InetAddress.getAllByName(host)[0], port));
        } catch (IOException e) {
            throw new StartupException(
                    e instanceof BindException && String.valueOf(e.getMessage()).contains("in use")
                            ? ("Port %s on %s is already in use; stop the program that has"
                                            + " it, or choose another with --port.")
                                    .formatted(port, host)
                            : "Pelorus cannot listen on port %s of %s (%s); choose another --host or --port."
                                    .formatted(port, host, e.getMessage()),
                    e);
        }
    }

    public static WebServer start(Service service) {
        Settings settings = service.settings();
        checkAddress(settings.host(), settings.port());
        ApplicationContext context = ApplicationContext.builder()
                .deduceEnvironment(false)
                .enableDefaultPropertySources(false)
                .banner(false)
                .singletons(service)
                .properties(Logins.properties(settings.access().oidc()))
                .properties(tls(settings))
                .properties(Map.of(
                        // The Gate deals with other origins, and says why it refuses.
                        "micronaut.server.cors.localhost-pass-through",
                        true,
                        "micronaut.server.host",
                        settings.host(),
                        "micronaut.server.port",
                        settings.port() == 0 ? -1 : settings.port(),
                        // The routes have their own limits. At Micronaut's it stops reading, and a client that is still
                        // sending hangs.
                        "micronaut.server.max-request-size",
                        Long.MAX_VALUE,
                        "micronaut.server.netty.max-initial-line-length",
                        LONGEST_URL,
                        // An upload is silent while it is being stored, and a slow replay for longer.
                        "micronaut.server.idle-timeout",
                        "24h",
                        "micronaut.server.read-idle-timeout",
                        "24h",
                        "micronaut.server.write-idle-timeout",
                        "24h",
                        "netty.default.allocator.num-direct-arenas",
                        2,
                        "micronaut.netty.event-loops.default.shutdown-quiet-period",
                        "0s"))
                .start();
        try {
            EmbeddedServer server = context.getBean(EmbeddedServer.class);
            // The port opens only once queries can be answered.
            if (service.runsQueries()) {
                service.queries();
            }
            context.getBean(Metrics.class);
            server.start();
            String host = settings.host().contains(":") ? "[" + settings.host() + "]" : settings.host();
            URI address = URI.create(server.getScheme() + "://" + host + ":" + server.getPort());
            service.servedAt(address);
            return new WebServer(context, address);
        } catch (RuntimeException e) {
            context.close();
            throw e instanceof StartupException
                    ? e
                    : new StartupException("The HTTP server could not be started: " + e.getMessage(), e);
        }
    }

    private static Map<String, Object> tls(Settings settings) {
        AccessSettings.Tls files = settings.access().tls();
        return files == null
                ? Map.of()
                : Map.of(
                        "micronaut.server.ssl.enabled",
                        true,
                        "micronaut.server.ssl.port",
                        settings.port() == 0 ? -1 : settings.port(),
                        "micronaut.server.ssl.key-store.certificate-path",
                        "file:" + files.certificate(),
                        "micronaut.server.ssl.key-store.key-path",
                        "file:" + files.key());
    }

    public URI address() {
        return address;
    }

    @Override
    public void close() {
        context.close();
    }
}
