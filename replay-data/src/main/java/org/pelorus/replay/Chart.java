package org.pelorus.replay;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The zones and ports that go with the simulated traffic, as GeoJSON. */
public final class Chart {
    private static final List<String> ZONE_NAMES = List.of("wind farm", "slow zone", "reserve", "waiting area");

    private Chart() {}

    /** Two of each kind: one for the event, and one for its near miss. */
    public static ObjectNode zones() {
        return collection(IntStream.range(0, 2 * ZONE_NAMES.size()).mapToObj(number -> {
            Map<String, Object> properties = new LinkedHashMap<>();
            properties.put("name", "Simulated " + ZONE_NAMES.get(number / 2) + (number % 2 == 0 ? " A" : " B"));
            properties.putAll(ZoneDrills.RULES.get(number / 2));
            properties.put("radiusMetres", ZoneDrills.RADIUS_METRES);
            return point(Drills.centre(number), properties);
        }));
    }

    /** For the demo alone. */
    public static ObjectNode protectedAreas() {
        return collection(Stream.of(point(
                Regulars.RESERVE,
                Map.of(
                        "name",
                        "Simulated bird sanctuary",
                        "protected",
                        true,
                        "radiusMetres",
                        Regulars.RESERVE_RADIUS_METRES))));
    }

    /** For the demo alone: one that the {@link Swell} closes for nine hours in twelve. */
    public static ObjectNode exposedAreas() {
        return collection(Stream.of(point(
                Swell.CENTRE,
                Map.of("name", "Simulated construction site", "maxWaveHeightMetres", 2.5, "radiusMetres", 7_000))));
    }

    public static ObjectNode ports() {
        return collection(new Waters()
                .routes("port").stream()
                        .map(port -> point(
                                port.waypoints().get(0).place(),
                                Map.of(
                                        "name",
                                        port.name(),
                                        "radiusMetres",
                                        port.waypoints().get(0).roomMetres()))));
    }

    private static Map<String, Object> point(Place place, Map<String, Object> properties) {
        List<Double> position = List.of(Math.round(place.lon() * 1e6) / 1e6, Math.round(place.lat() * 1e6) / 1e6);
        return new TreeMap<>(Map.of(
                "type",
                "Feature",
                "geometry",
                new TreeMap<>(Map.of("type", "Point", "coordinates", position)),
                "properties",
                new TreeMap<>(properties)));
    }

    private static ObjectNode collection(Stream<Map<String, Object>> features) {
        ObjectMapper json = new ObjectMapper();
        return json.createObjectNode()
                .put("type", "FeatureCollection")
                .set("features", json.valueToTree(features.toList()));
    }
}
