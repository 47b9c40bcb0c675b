package org.pelorus.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.alerts.rule.Rules;
import org.pelorus.alerts.zone.Zones;
import org.pelorus.replay.Chart;
import org.pelorus.trajectory.place.Places;
import org.pelorus.trajectory.port.Ports;

/** What the demo has besides its traffic: zones, ports, their places in the two data sets, and the shipped rules. */
final class DemoChart {
    /** Far beyond the ids that GeoNames has given out. */
    private static final long FIRST_GEONAME = 900_000_001;

    private DemoChart() {}

    static void draw(Service service, String source) throws SQLException, IOException {
        DataSource database = service.database().owner();
        Zones zones = new Zones(database);
        zones.add(zones.read(Chart.zones(), source), source);
        zones.add(zones.read(Chart.protectedAreas(), source), source);
        zones.add(zones.read(Chart.exposedAreas(), source), source);

        ObjectNode ports = Chart.ports();
        StringBuilder geonames = new StringBuilder();
        StringBuilder osm = new StringBuilder();
        int number = 0;
        for (JsonNode port : ports.path("features")) {
            String name = port.at("/properties/name").asText();
            JsonNode position = port.at("/geometry/coordinates");
            long id = FIRST_GEONAME + number++;
            geonames.append("%s\t%s\t\t\t%s\t%s\tH\tHBR\t%s%s\n"
                    .formatted(
                            id,
                            name,
                            position.get(1),
                            position.get(0),
                            name.equals("Eemshaven") ? "NL" : "DE",
                            "\t".repeat(10)));
            ObjectNode node = port.deepCopy();
            // A negative id is OpenStreetMap's own mark of an object that it does not hold.
            node.put("id", "node/" + -number)
                    .putObject("properties")
                    .put("name", name)
                    .put("harbour", "yes")
                    .put("seamark:type", "harbour");
            osm.append(node).append('\n');
            ((ObjectNode) port.get("properties")).put("sameAs", "https://sws.geonames.org/" + id + "/");
        }
        Places.GEONAMES.load(
                source, new ByteArrayInputStream(geonames.toString().getBytes(UTF_8)), false, database);
        Places.OSM.load(source, new ByteArrayInputStream(osm.toString().getBytes(UTF_8)), false, database);
        new Ports(database).replace(source, ports);

        for (Rules.State state : service.rules().all()) {
            if (state.rule().origin() == Rule.Origin.SHIPPED) {
                service.rules().save(state.rule().switched(true));
            }
        }
    }
}
