package org.pelorus.replay;

import java.util.List;
import org.pelorus.ingest.message.AisField;
import org.pelorus.ingest.message.Layout;
import org.pelorus.ingest.message.MessageBuilder;
import org.pelorus.ingest.message.MessageMeaning;
import org.pelorus.ingest.message.Payload;
import org.pelorus.ingest.report.Mmsi;

/** What a vessel sends, and how often, by ITU-R M.1371. */
final class Transponder {
    static final int STATIC_DATA_SECONDS = 360;

    private static final int GPS = 1;
    private static final int NO_RATE_OF_TURN = -128;

    private Transponder() {}

    static int secondsBetweenPositions(Ship ship, Ship.State state) {
        double knots = state.motion().knots();
        int status = state.leg().stage().status();
        if (ship.classB()) {
            return knots > 2 ? 30 : 180;
        }
        if (status == Stage.AT_ANCHOR || status == Stage.MOORED) {
            return 180;
        }
        if (knots > 14) {
            return knots > 23 || state.motion().turning() ? 2 : 6;
        }
        return state.motion().turning() ? 3 : 10;
    }

    static Payload position(Ship ship, Ship.State state, Motion motion, double lon, long epochSecond) {
        MessageBuilder message = ship.classB()
                ? new MessageBuilder(Layout.CLASS_B_POSITION, 18, ship.mmsi()).set(AisField.CS, 1)
                : new MessageBuilder(Layout.CLASS_A_POSITION, 1, ship.mmsi())
                        .set(AisField.STATUS, state.leg().stage().status())
                        .set(AisField.TURN, NO_RATE_OF_TURN);
        return message.set(AisField.LON, Math.round(lon * MessageMeaning.UNITS_PER_DEGREE))
                .set(AisField.LAT, Math.round(motion.place().lat() * MessageMeaning.UNITS_PER_DEGREE))
                .set(AisField.ACCURACY, 1)
                .set(AisField.SPEED, Math.round(motion.knots() * 10))
                .set(AisField.COURSE, Math.round(motion.course() * 10) % 3600)
                .set(AisField.HEADING, ship.classB() ? 511 : Math.round(motion.heading()) % 360)
                .set(AisField.SECOND, epochSecond % 60)
                .build();
    }

    static List<Payload> staticData(Ship ship, Ship.State state) {
        if (Mmsi.beacon(ship.mmsi()) != null) {
            return List.of();
        }
        if (ship.classB()) {
            return List.of(
                    new MessageBuilder(Layout.CLASS_B_NAME, 24, ship.mmsi())
                            .set(AisField.SHIPNAME, ship.name())
                            .build(),
                    hull(new MessageBuilder(Layout.CLASS_B_DETAILS, 24, ship.mmsi()).set(AisField.PARTNO, 1), ship)
                            .build());
        }
        return List.of(hull(new MessageBuilder(Layout.VOYAGE, 5, ship.mmsi()), ship)
                .set(
                        AisField.SHIPNAME,
                        state.leg().alias().isEmpty()
                                ? ship.name()
                                : state.leg().alias())
                .set(AisField.EPFD, GPS)
                .set(AisField.HOUR, 24)
                .set(AisField.MINUTE, 60)
                .set(AisField.DRAUGHT, 10 + ship.lengthMetres() * 2 / 5)
                .set(AisField.DESTINATION, state.leg().destination())
                .build());
    }

    /** No country has call signs that begin with Q. */
    private static MessageBuilder hull(MessageBuilder message, Ship ship) {
        int beam = 2 + ship.lengthMetres() / 7;
        int toStern = ship.lengthMetres() / 4;
        return message.set(AisField.CALLSIGN, "Q" + ship.mmsi() % 1_000_000)
                .set(AisField.SHIPTYPE, ship.shipType())
                .set(AisField.TO_BOW, ship.lengthMetres() - toStern)
                .set(AisField.TO_STERN, toStern)
                .set(AisField.TO_PORT, beam / 2)
                .set(AisField.TO_STARBOARD, beam - beam / 2);
    }
}
