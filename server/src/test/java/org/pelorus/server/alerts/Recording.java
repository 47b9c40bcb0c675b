package org.pelorus.server.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import net.sf.geographiclib.Geodesic;

/** A real table of AIS that begins with the time and the MMSI, and what a sensor would have seen of its vessels. */
record Recording(List<String> lines, Map<String, TreeMap<Long, Fix>> tracks) {

    private static final long SCENE_MILLIS = 300_000;
    private static final long LONGEST_LEG_MILLIS = 400_000;

    /** A length of 0 is unknown. */
    record Fix(double lon, double lat, double length) {}

    /** The numbers are those of columns; -1 for none. */
    static Recording of(Path file, int lon, int lat, int length) throws IOException {
        try (InputStream bytes = Files.newInputStream(file)) {
            List<String> lines = new String(
                            (file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes).readAllBytes(),
                            UTF_8)
                    .lines()
                    .toList();
            Map<String, TreeMap<Long, Fix>> tracks = new TreeMap<>();
            lines.stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .filter(row -> Math.abs(Double.parseDouble(row[lat])) <= 90)
                    .forEach(row -> tracks.computeIfAbsent(row[1], vessel -> new TreeMap<>())
                            .put(
                                    LocalDateTime.parse(row[0].replace(' ', 'T'))
                                            .toInstant(ZoneOffset.UTC)
                                            .toEpochMilli(),
                                    new Fix(
                                            Double.parseDouble(row[lon]),
                                            Double.parseDouble(row[lat]),
                                            length < 0 || row[length].isEmpty()
                                                    ? 0
                                                    : Double.parseDouble(row[length]))));
            return new Recording(lines, tracks);
        }
    }

    Set<String> tenth(Random random) {
        List<String> vessels = new ArrayList<>(tracks.keySet());
        Collections.shuffle(vessels, random);
        return Set.copyOf(vessels.subList(0, vessels.size() / 10));
    }

    String without(Set<String> vessels) {
        return lines.stream()
                .filter(line -> !vessels.contains(line.split(",", -1)[1]))
                .collect(Collectors.joining("\n"));
    }

    /** Rows of id, time, place, accuracy and length. An id is the vessel, a slash and the time. Lengths err by a tenth. */
    String scenes(int metres, Random random) {
        StringBuilder rows = new StringBuilder();
        tracks.forEach((vessel, fixes) -> {
            for (long time = (fixes.firstKey() / SCENE_MILLIS + 1) * SCENE_MILLIS;
                    time < fixes.lastKey();
                    time += SCENE_MILLIS) {
                long leg = fixes.higherKey(time) - fixes.floorKey(time);
                Fix from = fixes.floorEntry(time).getValue();
                Fix to = fixes.higherEntry(time).getValue();
                double share = (double) (time - fixes.floorKey(time)) / leg;
                var seen = Geodesic.WGS84.Direct(
                        from.lat + share * (to.lat - from.lat),
                        from.lon + share * (to.lon - from.lon),
                        360 * random.nextDouble(),
                        metres * Math.hypot(random.nextGaussian(), random.nextGaussian()));
                if (leg <= LONGEST_LEG_MILLIS) {
                    rows.append("%1$s/%2$s,%2$s,%3$s,%4$s,%5$s,%6$s\n"
                            .formatted(
                                    vessel,
                                    Instant.ofEpochMilli(time),
                                    seen.lon2,
                                    seen.lat2,
                                    metres,
                                    from.length * (1 + 0.1 * random.nextGaussian())));
                }
            }
        });
        return rows.toString();
    }
}
