package org.pelorus.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import net.sf.geographiclib.Geodesic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.io.WKTReader;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

class SimulatorTest {
    private static final Instant START = Instant.parse("2025-06-01T06:00:00Z");

    /**
     * land.wkt is the land of Natural Earth at 1:10 million, which is in the public domain, cut to the German Bight.
     */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void everyVesselIsAlwaysOnTheWater(long seed) throws Exception {
        var land = new IndexedPointInAreaLocator(
                new WKTReader().read(new InputStreamReader(getClass().getResourceAsStream("/land.wkt"), US_ASCII)));
        assertThat(land.locate(new Coordinate(8.0, 53.5))).as("Friesland").isEqualTo(Location.INTERIOR);
        List<Ship> ships = new ArrayList<>(Fleet.of(seed, 1_000));
        ships.addAll(List.of(Regulars.ferry(), Regulars.tanker()));
        for (Ship ship : ships) {
            for (long second = 0; second < 36 * 3_600; second += 45) {
                Ship.State state = ship.at(second);
                if (state != null
                        && land.locate(new Coordinate(
                                        state.motion().place().lon(),
                                        state.motion().place().lat()))
                                != Location.EXTERIOR) {
                    throw new AssertionError(
                            ship.name() + " is ashore at " + state.motion().place());
                }
            }
        }
    }

    @Test
    void vesselsMoveAsTheyReportAndAtTheRatesOfTheStandard() throws Exception {
        Map<Integer, Report> last = new HashMap<>();
        Set<Long> intervals = new TreeSet<>();
        for (Report report : reports(new Simulator(5, 200), Duration.ofHours(2))) {
            Report before = report.fix() == null ? null : last.put(report.mmsi(), report);
            long seconds = before == null
                    ? Long.MAX_VALUE
                    : Duration.between(before.time(), report.time()).toSeconds();
            if (seconds < 3_600) {
                // Where the rate changes, the wait is at most the old interval and the new.
                assertThat(seconds)
                        .isLessThanOrEqualTo(
                                report.fix().speedKnots() > 3 && before.fix().speedKnots() > 3 ? 10 + 6 : 180 + 10);
                intervals.add(seconds);
                var travelled = Geodesic.WGS84.Inverse(
                        before.fix().lat(),
                        before.fix().lon(),
                        report.fix().lat(),
                        report.fix().lon());
                assertThat(travelled.s12 / seconds * 3_600 / 1_852)
                        .isCloseTo((before.fix().speedKnots() + report.fix().speedKnots()) / 2, within(0.8));
                if (travelled.s12 > 30
                        && before.fix().courseDegrees().equals(report.fix().courseDegrees())) {
                    assertThat(Math.IEEEremainder(travelled.azi1 - report.fix().courseDegrees(), 360))
                            .isCloseTo(0, within(2.0));
                }
            }
        }
        assertThat(intervals).contains(2L, 3L, 6L, 10L, 180L);
    }

    @Test
    void aSmallFleetHasEveryKindAndAllIsLabelledAsSimulated() throws Exception {
        List<Report> reports = reports(new Simulator(1, 20), Duration.ofHours(4));
        assertThat(reports).allMatch(Report::simulated);
        assertThat(values(reports, Particular.NAME)).hasSize(20).allMatch(name -> name.startsWith("SIM "));
        assertThat(values(reports, Particular.SHIP_TYPE))
                .extracting(type -> Integer.parseInt(type) / 10)
                .contains(3, 5, 6, 7, 8);
        assertThat(reports.stream()
                        .filter(report -> report.fix() != null)
                        .map(report -> report.fix().status())
                        .distinct())
                .contains(0, 1, 5, 7);
    }

    @Test
    void theSeedAloneDecidesAndSpansJoinUp() throws Exception {
        List<Report> whole = reports(new Simulator(7, 50), Duration.ofMinutes(20));
        Instant middle = START.plusSeconds(433);
        assertThat(read(new SequenceInputStream(
                        new Simulator(7, 50).stream(START, middle),
                        new Simulator(7, 50).stream(middle, START.plusSeconds(1_200)))))
                .isEqualTo(whole);
        assertThat(reports(new Simulator(8, 50), Duration.ofMinutes(20))).isNotEqualTo(whole);
    }

    @Test
    void scalesToAHundredThousandVessels() throws Exception {
        assertThat(Fleet.of(1, 100_000).stream().mapToInt(Ship::mmsi).distinct().count())
                .isEqualTo(100_000);
        // More than half are under way, and report at least once in 10 s.
        assertThat(reports(new Simulator(1, 100_000), Duration.ofSeconds(10)).stream()
                        .mapToInt(Report::mmsi)
                        .distinct()
                        .count())
                .isGreaterThan(50_000);
    }

    @Test
    void gpsdecodeReadsTheSameValues(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("simulated.nmea");
        Files.copy(new Simulator(3, 60).stream(START, START.plusSeconds(900)), file);
        Process gpsdecode = new ProcessBuilder("gpsdecode", "--unscaled", "--split24")
                .redirectInput(file.toFile())
                .start();
        List<JsonNode> theirs = new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(gpsdecode.getInputStream())
                .readAll();
        List<Report> ours = read(Files.newInputStream(file));
        Map<Integer, Ship> ships = Fleet.of(3, 60).stream().collect(Collectors.toMap(Ship::mmsi, ship -> ship));
        assertThat(theirs)
                .hasSameSizeAs(ours)
                .extracting(message -> message.get("type").asInt())
                .contains(1, 5, 18, 24);
        for (int i = 0; i < ours.size(); i++) {
            JsonNode message = theirs.get(i);
            Ship ship = ships.get(message.get("mmsi").asInt());
            Ship.State truth = ship.at(ours.get(i).time().getEpochSecond());
            assertThat(ours.get(i).mmsi()).isEqualTo(ship.mmsi());
            if (message.has("lon")) {
                Fix fix = ours.get(i).fix();
                assertThat(message.get("lon").asInt() / 600_000.0)
                        .isCloseTo(truth.motion().place().lon(), within(1e-6))
                        .isCloseTo(fix.lon(), within(1e-7));
                assertThat(message.get("lat").asInt() / 600_000.0)
                        .isCloseTo(truth.motion().place().lat(), within(1e-6))
                        .isCloseTo(fix.lat(), within(1e-7));
                assertThat(message.get("speed").asInt() / 10.0)
                        .isCloseTo(truth.motion().knots(), within(0.051))
                        .isEqualTo(fix.speedKnots());
                assertThat(message.get("course").asInt() / 10.0).isEqualTo(fix.courseDegrees());
                assertThat(message.get("heading").asInt()).isEqualTo(requireNonNullElse(fix.headingDegrees(), 511));
            }
            assertThat(message.path("shipname").asText(ship.name())).isEqualTo(ship.name());
            assertThat(message.path("shiptype").asInt(ship.shipType())).isEqualTo(ship.shipType());
            assertThat(message.path("destination").asText(truth.leg().destination()))
                    .isEqualTo(truth.leg().destination());
            assertThat(message.path("to_bow").asInt(ship.lengthMetres())
                            + message.path("to_stern").asInt())
                    .isEqualTo(ship.lengthMetres());
        }
    }

    @Test
    void copiesOfTheChartShareTheFleetAndDifferOnlyInLongitude() throws Exception {
        List<Report> plain = reports(new Simulator(1, 40), Duration.ofMinutes(10));
        List<Report> spread = reports(new Simulator(1, 40).spreadOver(4), Duration.ofMinutes(10));

        Set<Long> shifts = new TreeSet<>();
        assertThat(spread).zipSatisfy(plain, (moved, report) -> {
            if (report.fix() != null) {
                assertThat(moved.fix().lat()).isEqualTo(report.fix().lat());
                shifts.add(Math.round((moved.fix().lon() - report.fix().lon()) * 10_000));
            }
        });
        assertThat(shifts).containsExactly(-1_800_000L, -900_000L, 0L, 900_000L);
    }

    private static Set<String> values(List<Report> reports, Particular item) {
        return reports.stream()
                .map(report -> report.particulars().get(item))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }

    private static List<Report> reports(Simulator simulator, Duration duration) throws IOException {
        return read(simulator.stream(START, START.plus(duration)));
    }

    private static List<Report> read(InputStream nmea) throws IOException {
        List<Report> reports = new ArrayList<>();
        ReportSink sink = new ReportSink() {
            @Override
            public void accept(Report report) {
                reports.add(report);
            }

            @Override
            public void reject(Rejection rejection) {
                throw new AssertionError(rejection);
            }
        };
        new AisInput(ReadOptions.DEFAULTS, sink, new Tally()).read("simulator", nmea);
        return reports;
    }
}
