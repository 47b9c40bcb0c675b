package org.pelorus.server.cli;

import org.pelorus.trajectory.place.Places;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The kinds of reference data are its subcommands. */
@Command(
        description = "Load reference data: zones, ports, GeoNames, OpenStreetMap, a layer, a grid, detections or RDF.",
        synopsisSubcommandLabel = "KIND")
final class ImportCommand {
    private ImportCommand() {}

    static CommandLine create(Terminal terminal) {
        return new CommandLine(new ImportCommand())
                .addSubcommand("zones", new ImportZonesCommand(terminal))
                .addSubcommand("ports", new ImportPortsCommand(terminal))
                .addSubcommand(
                        "geonames",
                        ImportPlacesCommand.create(
                                Places.GEONAMES, "Load a GeoNames dump, such as NL.zip or allCountries.txt.", terminal))
                .addSubcommand(
                        "osm",
                        ImportPlacesCommand.create(
                                Places.OSM, "Load OpenStreetMap: PBF, XML, or Geofabrik's shapefiles.", terminal))
                .addSubcommand("layer", new ImportLayerCommand(terminal))
                .addSubcommand("grid", new ImportGridCommand(terminal))
                .addSubcommand("detections", new ImportDetectionsCommand(terminal))
                .addSubcommand("rdf", new ImportRdfCommand(terminal));
    }
}
