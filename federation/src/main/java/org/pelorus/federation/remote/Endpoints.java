package org.pelorus.federation.remote;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.graph.VirtualGraph;
import org.pelorus.obda.query.QueryFailure;

/** Finds what the IRI of a SERVICE stands for. Safe for any number of threads. */
public final class Endpoints {
    private static final String ALIAS = "service:";
    private static final int MOST_REMEMBERED = 1_000;

    /** Hears of each call to another endpoint, by its alias or else its host. */
    public interface Observer {
        void called(String endpoint, boolean answered, Duration took);
    }

    private volatile Observer observer = (endpoint, answered, took) -> {};
    private final AllowedServices allowed;
    private final Map<String, Supplier<VirtualGraph>> datasets;
    private final List<Endpoint> described;
    private final Cache<Address, Endpoint> others =
            Caffeine.newBuilder().maximumSize(MOST_REMEMBERED).build();
    private final Map<Address, String> ownAddresses = new ConcurrentHashMap<>();

    /** The data sets lie in this service's own database. An endpoint with the name of one takes its alias over. */
    public Endpoints(AllowedServices allowed, Map<String, Supplier<VirtualGraph>> datasets) {
        this.allowed = allowed;
        this.datasets = datasets;
        this.described = allowed.described().stream()
                .map(spec -> new Endpoint(spec, allowed, this::tell))
                .toList();
    }

    /** The data sets' addresses under this one are answered here, with no request. */
    public void servedAt(URI service) {
        for (String host : List.of(service.getHost(), "localhost", "127.0.0.1")) {
            datasets.keySet()
                    .forEach(name -> ownAddresses.put(
                            new Address(
                                    service.getScheme(),
                                    host,
                                    service.getPort(),
                                    "/datasets/" + name + "/sparql",
                                    null),
                            name));
        }
    }

    public void observeWith(Observer observer) {
        this.observer = observer;
    }

    private void tell(String endpoint, boolean answered, Duration took) {
        observer.called(endpoint, answered, took);
    }

    /** Null where it names none. */
    public @Nullable VirtualGraph dataset(String iri) {
        String name;
        try {
            name = iri.startsWith(ALIAS) ? iri.substring(ALIAS.length()) : ownAddresses.get(Address.of(iri));
        } catch (IllegalArgumentException notAnAddress) {
            return null;
        }
        Supplier<VirtualGraph> graph = name == null || aliased(iri).isPresent() ? null : datasets.get(name);
        return graph == null ? null : graph.get();
    }

    /** The name in service:NAME, unless an endpoint has it; otherwise empty. */
    public String freeAlias(String iri) {
        return iri.startsWith(ALIAS) && aliased(iri).isEmpty() ? iri.substring(ALIAS.length()) : "";
    }

    private Optional<Endpoint> aliased(String iri) {
        return described.stream()
                .filter(endpoint -> !endpoint.spec().name().isEmpty()
                        && iri.equals(ALIAS + endpoint.spec().name()))
                .findFirst();
    }

    /** Refuses one that is not allowed, and says how to allow it. */
    public Endpoint remote(String iri) throws QueryFailure {
        if (iri.startsWith(ALIAS)) {
            return aliased(iri).orElseThrow(() -> unknown(iri.substring(ALIAS.length())));
        }
        Address address;
        try {
            address = Address.of(iri);
        } catch (IllegalArgumentException e) {
            throw QueryFailure.invalid(
                    "<%s> cannot be called: %s.".formatted(iri.replaceFirst("//[^/]*@", "//"), e.getMessage()));
        }
        if (!allowed.allows(address)) {
            throw notAllowed("<" + address + ">", address.toString());
        }
        return described.stream()
                .filter(endpoint -> endpoint.spec().address().equals(address))
                .findFirst()
                .orElseGet(
                        () -> others.get(address, key -> new Endpoint(EndpointSpec.plain(key), allowed, this::tell)));
    }

    private QueryFailure unknown(String name) {
        if (EndpointSpec.READY.containsKey(name)) {
            return notAllowed("<" + ALIAS + name + ">", name);
        }
        return QueryFailure.invalid("There is no endpoint <%s%s>; there are %s."
                .formatted(
                        ALIAS,
                        name,
                        Stream.concat(
                                        datasets.keySet().stream(),
                                        described.stream()
                                                .map(endpoint -> endpoint.spec().name()))
                                .filter(known -> !known.isEmpty())
                                .distinct()
                                .sorted()
                                .map(known -> "<" + ALIAS + known + ">")
                                .collect(Collectors.joining(", "))));
    }

    private static QueryFailure notAllowed(String endpoint, String argument) {
        return QueryFailure.invalid(
                "The endpoint %s is not allowed. An administrator allows it with --allow-service %s, or under services in the configuration file."
                        .formatted(endpoint, argument));
    }
}
