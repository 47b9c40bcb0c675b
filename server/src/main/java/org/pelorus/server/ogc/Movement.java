package org.pelorus.server.ogc;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.LonLat;

/** A track as a moving point, with what it reported and what follows from its positions. */
public final class Movement {
    private static final Curve.Interpolation<Double> LINEAR =
            (before, after, share) -> before + share * (after - before);

    private static final String FIXES = """
            SELECT DISTINCT ON (reported_at) epoch_ms(reported_at), ST_X(fix.geom), ST_Y(fix.geom), speed::float8, course::float8, heading::float8
            FROM vessel_position AS fix
            WHERE mmsi = ? AND NOT wild AND reported_at BETWEEN time_of_ms(?) AND
                  (SELECT ended_at FROM trajectory_shape WHERE mmsi = ? AND started_at = time_of_ms(?))
            ORDER BY reported_at, place""";

    /**
     * A number that changes with time.
     *
     * @param unit a common code of UN/CEFACT
     */
    public record Measure(String name, String unit, String description, Curve<Double> curve) {}

    private record Report(
            long millis,
            LonLat place,
            @Nullable Double knots,
            @Nullable Double course,
            @Nullable Double heading) {}

    private final List<Report> fixes;
    private final Curve<LonLat> path;

    private Movement(List<Report> fixes) {
        this.fixes = fixes;
        this.path = new Curve<>(
                fixes.stream().map(Report::millis).toList(),
                fixes.stream().map(Report::place).toList(),
                Earth::between);
    }

    /** Of one of the ids of {@link FeatureTables#TRACKS}. */
    public static Movement of(String track, Connection connection) throws SQLException {
        int mmsi = Integer.parseInt(track.substring(0, track.indexOf('-')));
        long start = Long.parseLong(track.substring(track.indexOf('-') + 1));
        return new Movement(Sql.list(
                connection,
                FIXES,
                row -> new Report(
                        row.getLong(1),
                        new LonLat(row.getDouble(2), row.getDouble(3)),
                        row.getObject(4, Double.class),
                        row.getObject(5, Double.class),
                        row.getObject(6, Double.class)),
                mmsi,
                start,
                mmsi,
                start));
    }

    public Curve<LonLat> path() {
        return path;
    }

    /** Those that the vessel has given at least once. Angles go in steps, since a line from 359° to 1° would turn about. */
    public List<Measure> reported() {
        return Stream.of(
                        new Measure("speed", "KNT", "Speed over ground, in knots", curve(Report::knots, LINEAR)),
                        new Measure(
                                "course",
                                "http://qudt.org/vocab/unit/DEG",
                                "Course over ground, in degrees",
                                curve(Report::course, new Curve.Step<>())),
                        new Measure(
                                "heading",
                                "http://qudt.org/vocab/unit/DEG",
                                "True heading, in degrees",
                                curve(Report::heading, new Curve.Step<>())))
                .filter(measure -> !measure.curve.millis().isEmpty())
                .toList();
    }

    private Curve<Double> curve(Function<Report, @Nullable Double> value, Curve.Interpolation<Double> interpolation) {
        List<Report> known =
                fixes.stream().filter(fix -> value.apply(fix) != null).toList();
        return new Curve<>(
                known.stream().map(Report::millis).toList(),
                known.stream().map(fix -> requireNonNull(value.apply(fix))).toList(),
                interpolation);
    }

    public List<Measure> derived() {
        List<Double> run = new ArrayList<>();
        List<Double> velocity = new ArrayList<>();
        List<Double> acceleration = new ArrayList<>();
        int last = fixes.size() - 1;
        for (int i = 0; i <= last; i++) {
            run.add(i == 0 ? 0 : run.get(i - 1) + metres(i - 1));
            int leg = Math.min(i, last - 1);
            velocity.add(leg < 0 ? 0 : metres(leg) / seconds(leg, leg + 1));
            acceleration.add(
                    i == 0 || i == last ? 0 : (velocity.get(i) - velocity.get(i - 1)) / (seconds(i - 1, i + 1) / 2));
        }
        return List.of(
                new Measure("distance", "MTR", "Metres since the track began", new Curve<>(path.millis(), run, LINEAR)),
                new Measure(
                        "velocity",
                        "MTS",
                        "Metres a second, to the next position",
                        new Curve<>(path.millis(), velocity, new Curve.Step<>())),
                new Measure(
                        "acceleration",
                        "MSK",
                        "Metres a second squared, from one leg to the next",
                        new Curve<>(path.millis(), acceleration, LINEAR)));
    }

    private double metres(int leg) {
        return Earth.metres(fixes.get(leg).place, fixes.get(leg + 1).place);
    }

    private double seconds(int from, int to) {
        return (fixes.get(to).millis - fixes.get(from).millis) / 1000.0;
    }
}
