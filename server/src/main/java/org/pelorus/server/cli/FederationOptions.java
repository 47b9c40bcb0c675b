package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.federation.remote.Address;
import org.pelorus.federation.remote.AllowedServices;
import org.pelorus.federation.remote.EndpointSpec;
import org.pelorus.federation.table.TableSpec;
import org.pelorus.server.service.FederationSettings;
import picocli.CommandLine.Option;

/** The settings of SERVICE and of rules. */
final class FederationOptions {
    @Option(
            names = "--allow-service",
            descriptionKey = SETTING,
            paramLabel = "URL_PREFIX",
            split = "\\s+",
            splitSynopsisLabel = " ",
            description =
                    "Lets SERVICE and virtual tables call what lies under this address; or wikidata, or qlever-osm. The file's list under services takes aliases, credentials and limits too.")
    private List<String> allowed = new ArrayList<>();

    @Option(
            names = "--rule",
            descriptionKey = SETTING,
            paramLabel = "FILE",
            split = ",",
            description = "A rule to run: a .rq or .swrl file, a folder of them, or the name of a shipped one.")
    private List<Path> rules = new ArrayList<>();

    /** Refuses wrong ones with an {@link IllegalArgumentException}. */
    FederationSettings settings(ConfigFile file) throws IOException {
        List<EndpointSpec> described = new ArrayList<>(file.services());
        List<Address> prefixes = new ArrayList<>();
        for (String given : allowed) {
            try {
                if (!EndpointSpec.READY.containsKey(given)) {
                    prefixes.add(Address.of(given));
                } else if (described.stream()
                        .noneMatch(endpoint -> endpoint.name().equals(given))) {
                    described.add(EndpointSpec.parse(Map.of("name", given)));
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "--allow-service takes a URL, or one of %s; %s."
                                .formatted(String.join(", ", EndpointSpec.READY.keySet()), e.getMessage()),
                        e);
            }
        }
        ServiceOptions.requireDistinct(
                described.stream()
                        .map(EndpointSpec::name)
                        .filter(name -> !name.isEmpty())
                        .toList(),
                "services");
        List<Rule> found = new ArrayList<>();
        for (Path path : rules) {
            found.addAll(RuleFiles.at(path));
        }
        ServiceOptions.requireDistinct(found.stream().map(Rule::name).toList(), "rules");
        AllowedServices services = new AllowedServices(described, prefixes);
        ServiceOptions.requireDistinct(
                file.tables().stream().map(TableSpec::name).toList(), "tables");
        file.tables().forEach(table -> table.requireAllowed(services));
        return new FederationSettings(services, found, file.tables());
    }
}
