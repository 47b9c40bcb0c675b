package org.pelorus.replay;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.nmea.SentenceWriter;
import org.pelorus.ingest.report.Report;

/**
 * Writes the NMEA of a fleet. Each sentence names its source as SIMULATED, and each vessel's name begins with SIM.
 *
 * <p>What is sent in a second depends on nothing before it, so spans can be written in any order and join up.
 */
public final class Simulator {
    public static final int LARGEST_FLEET = 500_000;

    private final List<Ship> ships;

    private final List<Drill> drills;
    private final int seas;

    public Simulator(long seed, int vessels) {
        this(seed, vessels, false);
    }

    /** With events, some thirty more vessels act out every kind of alert, and a near miss of each, every six hours. */
    public Simulator(long seed, int vessels, boolean events) {
        if (vessels < 1 || vessels > LARGEST_FLEET) {
            throw new IllegalArgumentException(
                    "--vessels takes a number from 1 to " + LARGEST_FLEET + ", not " + vessels);
        }
        seas = 1;
        drills = events ? Drills.of(seed) : List.of();
        ships = Stream.concat(
                        Fleet.of(seed, vessels).stream(), drills.stream().flatMap(drill -> drill.ships().stream()))
                .toList();
    }

    private Simulator(List<Ship> ships, List<Drill> drills, int seas) {
        this.seas = seas;
        this.ships = ships;
        this.drills = drills;
    }

    /** With a ferry that strays from its route, and a tanker that stops in a protected area. */
    public Simulator withRegulars() {
        return new Simulator(
                Stream.concat(ships.stream(), Stream.of(Regulars.ferry(), Regulars.tanker()))
                        .toList(),
                drills,
                seas);
    }

    /** In equal shares on so many copies of the chart, which lie evenly round the globe. The first is the real one. */
    public Simulator spreadOver(int copies) {
        return new Simulator(ships, drills, copies);
    }

    /** Where a longitude of the chart lies in one of so many copies. */
    public static double longitudeIn(int copy, int copies, double lon) {
        return Math.IEEEremainder(lon + 360.0 * copy / copies, 360);
    }

    /** That ferry alone, whose route must have been learnt before it can be seen to stray. */
    public static Simulator ofStrayingFerry() {
        return new Simulator(List.of(Regulars.ferry()), List.of(), 1);
    }

    public Simulator only(Collection<Integer> vessels) {
        return new Simulator(
                ships.stream().filter(ship -> vessels.contains(ship.mmsi())).toList(), List.of(), seas);
    }

    public Radar radar() {
        return new Radar(ships);
    }

    /** The events and near misses that reach into a span, by their start. */
    public List<Fact> facts(Instant from, Instant until) {
        return drills.stream()
                .flatMap(drill -> drill.facts(from, until))
                .sorted(Comparator.comparing(Fact::start))
                .toList();
    }

    /** All that is sent in the whole seconds from the first time up to, and not including, the second. */
    public InputStream stream(Instant from, Instant until) {
        StringBuilder text = new StringBuilder();
        SentenceWriter sentences = new SentenceWriter(text, Report.SIMULATED_SOURCE);
        return new InputStream() {
            private long second = from.getEpochSecond();
            private ByteArrayInputStream unread = new ByteArrayInputStream(new byte[0]);

            @Override
            public int read() {
                return sent().read();
            }

            @Override
            public int read(byte[] bytes, int offset, int length) {
                return sent().read(bytes, offset, length);
            }

            private ByteArrayInputStream sent() {
                for (; unread.available() == 0 && second < until.getEpochSecond(); second++) {
                    text.setLength(0);
                    for (int i = 0; i < ships.size(); i++) {
                        send(ships.get(i), (int) ((long) i * seas / ships.size()), second, sentences);
                    }
                    unread = new ByteArrayInputStream(text.toString().getBytes(US_ASCII));
                }
                return unread;
            }
        };
    }

    private void send(Ship ship, int sea, long second, SentenceWriter sentences) {
        long tick = second + ship.phase();
        // Every interval is a multiple of 2 or 3.
        Ship.State state = tick % 2 == 0 || tick % 3 == 0 ? ship.at(second) : null;
        if (state == null) {
            return;
        }
        if (tick % Math.max(ship.signal().shortestSeconds(), Transponder.secondsBetweenPositions(ship, state)) == 0) {
            Motion heard = ship.signal().of(state.motion(), ship.mmsi(), second);
            if (heard != null) {
                double lon = longitudeIn(sea, seas, heard.place().lon());
                sentences.write(second, Transponder.position(ship, state, heard, lon, second));
            }
        }
        if (tick % Transponder.STATIC_DATA_SECONDS == 0) {
            for (Payload payload : Transponder.staticData(ship, state)) {
                sentences.write(second, payload);
            }
        }
    }
}
