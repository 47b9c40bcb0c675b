package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.pelorus.replay.Chart;
import org.pelorus.replay.Simulator;

/** A seeded fleet on so many copies of the German Bight, with its ports and 1,000 zones. */
record Traffic(int vessels, int seas) {
    static final Instant START = Instant.parse("2025-06-01T06:00:00Z");
    private static final long SEED = 1;
    private static final int ZONES = 1_000;
    private static final int CORNERS = 24;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** NMEA of the whole seconds from one time up to another. */
    record Recording(Path file, long positions, Instant until) {}

    /** Ends with the second in which it has so many positions. */
    Recording write(Bench bench, Instant from, long positions) throws IOException {
        Path file = bench.work().resolve("%d-%d-%d-%d.nmea".formatted(vessels, seas, from.getEpochSecond(), positions));
        Path note = file.resolveSibling(file.getFileName() + ".end");
        if (!Files.exists(note)) {
            Bench.say("Simulating %,d positions of %,d vessels ...".formatted(positions, vessels));
            Simulator simulator = new Simulator(SEED, vessels).spreadOver(seas);
            long written = 0;
            Instant second = from;
            try (Writer out = Files.newBufferedWriter(file)) {
                for (; written < positions; second = second.plusSeconds(1)) {
                    String sent = new String(
                            simulator.stream(second, second.plusSeconds(1)).readAllBytes(), US_ASCII);
                    written += sent.lines().filter(Traffic::isPosition).count();
                    out.write(sent);
                }
            }
            Files.write(note, List.of("" + written, second.toString()));
        }
        List<String> end = Files.readAllLines(note);
        return new Recording(file, Long.parseLong(end.get(0)), Instant.parse(end.get(1)));
    }

    /** Of the simulator's sentences, those of the types 1 and 18. */
    static boolean isPosition(String line) {
        int sentence = line.indexOf("!AIVDM,1,1,,");
        return sentence >= 0 && "1B".indexOf(line.charAt(sentence + 14)) >= 0;
    }

    /** Imports the zones, and the ports both as such and as GeoNames' harbours. */
    void furnish(Instance service, Bench bench) throws IOException, InterruptedException {
        ArrayNode ports = JSON.createArrayNode();
        List<String> harbours = new ArrayList<>();
        for (int sea = 0; sea < seas; sea++) {
            for (JsonNode port : Chart.ports().path("features")) {
                ArrayNode place = (ArrayNode) port.at("/geometry/coordinates");
                place.set(0, Simulator.longitudeIn(sea, seas, place.get(0).asDouble()));
                String name = port.at("/properties/name").asText() + " " + sea;
                ((ObjectNode) port.get("properties")).put("name", name);
                ports.add(port);
                harbours.add("%d\t%s\t\t\t%s\t%s\tH\tHBR\tDE\t\t\t\t\t\t0\t\t0\tUTC\t2025-01-01"
                        .formatted(ports.size(), name, place.get(1), place.get(0)));
            }
        }
        service.command("import", "ports", collection(ports, bench.work().resolve("ports.geojson")));
        service.command("import", "geonames", Files.write(bench.work().resolve("harbours.txt"), harbours));
        service.command("import", "zones", collection(zones(bench), bench.work().resolve("zones.geojson")));
    }

    /** Every other one lies where a vessel is under way at the start. A quarter each bars entry, limits speed and limits stays. */
    private ArrayNode zones(Bench bench) throws IOException, InterruptedException {
        List<JsonNode> underWay = new ArrayList<>();
        for (String line : bench.run(
                        bench.launcher(),
                        "decode",
                        write(bench, START, 2L * ZONES).file().toString())
                .lines()
                .toList()) {
            if (line.startsWith("{") && JSON.readTree(line).path("speed").asDouble() > 2) {
                underWay.add(JSON.readTree(line));
            }
        }
        Random random = new Random(SEED);
        ArrayNode zones = JSON.createArrayNode();
        for (int number = 0; number < ZONES; number++) {
            JsonNode fix = underWay.get(random.nextInt(underWay.size()));
            double scatter = number / 4 % 2 == 0 ? 0.01 : 0.5;
            double lon =
                    Math.max(-179.9, Math.min(179.9, fix.path("lon").asDouble() + scatter * random.nextGaussian()));
            double lat = fix.path("lat").asDouble() + scatter * random.nextGaussian() / 2;
            ObjectNode zone = zones.addObject().put("type", "Feature");
            ObjectNode properties = zone.putObject("properties").put("name", "Zone " + number);
            switch (number % 4) {
                case 0 -> properties.put("noEntry", true);
                case 1 -> properties.put("maxSpeedKnots", 12);
                case 2 -> properties.put("maxDwell", "PT30M");
                default -> {}
            }
            ArrayNode ring = zone.putObject("geometry")
                    .put("type", "Polygon")
                    .putArray("coordinates")
                    .addArray();
            double radius = random.nextDouble(0.003, 0.015);
            for (int corner = 0; corner < CORNERS; corner++) {
                double angle = 2 * Math.PI * corner / CORNERS;
                double reach = radius * random.nextDouble(0.7, 1);
                ring.addArray().add(lon + 1.7 * reach * Math.cos(angle)).add(lat + reach * Math.sin(angle));
            }
            ring.add(ring.get(0));
        }
        return zones;
    }

    private static Path collection(ArrayNode features, Path file) throws IOException {
        return Files.writeString(
                file,
                JSON.createObjectNode()
                        .put("type", "FeatureCollection")
                        .set("features", features)
                        .toString());
    }
}
