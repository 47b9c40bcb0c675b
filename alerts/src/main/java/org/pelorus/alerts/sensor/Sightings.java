package org.pelorus.alerts.sensor;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.threshold.Thresholds;

/** Strings dark detections together, so that a vessel which a radar sees every few seconds is one episode. */
final class Sightings {

    private static final double TOP_KNOTS = 30;
    private static final long WINDOW_MILLIS = 3_600_000;

    static final String FIRST_UNLINKED =
            "SELECT epoch_ms(detected_at) FROM detection WHERE (status = 'dark') = (episode IS NULL) ORDER BY detected_at LIMIT 1";

    private static final String IN_SPAN = """
            SELECT %s, episode, status = 'dark' FROM detection
            WHERE detected_at >= time_of_ms(?) AND detected_at < time_of_ms(?) AND (status = 'dark' OR episode IS NOT NULL)
            ORDER BY detected_at, id""".formatted(Plot.COLUMNS);

    private final long patience;
    private final long scanMillis;
    private final Connection connection;
    private final Set<String> changed = new HashSet<>();

    Sightings(Thresholds limits, Connection connection) {
        this.patience = limits.millis(AlertThreshold.DARK_END_AFTER);
        this.scanMillis = limits.millis(AlertThreshold.DETECTION_SCAN);
        this.connection = connection;
    }

    /** Gives each dark detection its episode, and no other one. Returns the episodes that have gained or lost any. */
    Set<String> link() throws SQLException {
        while (true) {
            List<Long> first = Sql.list(connection, FIRST_UNLINKED, row -> row.getLong(1));
            if (first.isEmpty()) {
                return changed;
            }
            linkFrom(first.get(0) / scanMillis * scanMillis);
        }
    }
    /** A change can alter the links after it, so this goes on until nothing has changed for as long as an episode waits. */
    private void linkFrom(long start) throws SQLException {
        Map<String, Plot> latest = new LinkedHashMap<>();
        Sql.forEach(connection, IN_SPAN, row -> latest.put(row.getString(9), Plot.read(row)), start - patience, start);
        long window = Math.max(1, WINDOW_MILLIS / scanMillis) * scanMillis;
        for (long from = start, until = start; from <= until; from += window) {
            List<Plot> all = new ArrayList<>();
            List<Plot> dark = new ArrayList<>();
            Map<String, String> before = new HashMap<>();
            Sql.forEach(
                    connection,
                    IN_SPAN,
                    row -> {
                        Plot plot = Plot.read(row);
                        all.add(plot);
                        before.put(plot.id(), row.getString(9));
                        if (row.getBoolean(10)) {
                            dark.add(plot);
                        }
                    },
                    from,
                    from + window);
            Map<String, String> now = new HashMap<>();
            Plot.scans(dark, scanMillis).forEach(scan -> follow(scan, latest, now));
            all.removeIf(plot -> Objects.equals(before.get(plot.id()), now.get(plot.id())));
            for (Plot moved : all) {
                Stream.of(before, now)
                        .flatMap(episodes -> Stream.ofNullable(episodes.get(moved.id())))
                        .forEach(changed::add);
                until = moved.millis() + patience;
            }
            Sql.update(
                    connection,
                    "UPDATE detection SET episode = linked.episode FROM unnest(?::text[], ?::text[]) AS linked(id, episode) WHERE detection.id = linked.id",
                    Sql.column(all, Plot::id),
                    Sql.column(all, plot -> now.get(plot.id())));
        }
    }

    /** Each detection of a scan goes on with an episode of its own that can have come so far, or begins one. */
    private void follow(List<Plot> scan, Map<String, Plot> latest, Map<String, String> episodes) {
        long time = scan.get(scan.size() - 1).millis();
        latest.values().removeIf(last -> scan.get(0).millis() - last.millis() > patience);
        List<Map.Entry<String, Plot>> open = latest.entrySet().stream()
                .map(entry -> Map.entry(entry.getKey(), entry.getValue()))
                .toList();
        BoxIndex<Integer> near = new BoxIndex<>(
                IntStream.range(0, open.size()).boxed().toList(),
                i -> Earth.around(open.get(i).getValue().at(), reach(open.get(i).getValue(), time)));
        Assignment assignment = new Assignment();
        for (Plot plot : scan) {
            List<Assignment.Offer> offers = new ArrayList<>();
            double farthest = 0;
            for (int episode : near.meeting(Earth.around(plot.at(), Plot.GATE * plot.accuracy()))) {
                Plot last = open.get(episode).getValue();
                double allowed = reach(last, plot.millis()) + Plot.GATE * plot.accuracy();
                double metres = Earth.metres(last.at(), plot.at());
                if (metres <= allowed) {
                    offers.add(new Assignment.Offer(episode, metres));
                    farthest = Math.max(farthest, allowed);
                }
            }
            assignment.add(offers, farthest);
        }
        for (int row = 0; row < scan.size(); row++) {
            Plot plot = scan.get(row);
            String episode = assignment.columnOf(row) == Assignment.NONE
                    ? plot.id()
                    : open.get(assignment.columnOf(row)).getKey();
            episodes.put(plot.id(), episode);
            latest.put(episode, plot);
        }
    }

    private static double reach(Plot last, long millis) {
        return Plot.GATE * last.accuracy() + Earth.metresRun(TOP_KNOTS, Math.abs(millis - last.millis()));
    }
}
