package org.pelorus.server.service;

import java.util.List;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.federation.remote.AllowedServices;
import org.pelorus.federation.table.TableSpec;

/**
 * Which endpoints may be called, and which rules and virtual tables the settings bring.
 *
 * @param rules those of files, and the shipped ones that are to be on
 */
public record FederationSettings(AllowedServices services, List<Rule> rules, List<TableSpec> tables) {
    public static final FederationSettings NONE = new FederationSettings(AllowedServices.NONE, List.of(), List.of());
}
