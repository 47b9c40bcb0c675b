package org.pelorus.federation.remote;

import java.util.List;

/** The endpoints that may be called: those described, and all under the prefixes. */
public record AllowedServices(List<EndpointSpec> described, List<Address> prefixes) {
    public static final AllowedServices NONE = new AllowedServices(List.of(), List.of());

    public boolean allows(Address address) {
        return prefixes.stream().anyMatch(prefix -> prefix.isPrefixOf(address))
                || described.stream().anyMatch(endpoint -> endpoint.address().equals(address));
    }
}
