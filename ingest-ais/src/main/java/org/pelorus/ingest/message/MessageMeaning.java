package org.pelorus.ingest.message;

import static java.util.Objects.requireNonNull;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Particulars;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;

/** Turns the fields of a message into a report, which has no time yet. */
public final class MessageMeaning {
    /** Coordinates are in ten-thousandths of a minute of arc; in a long-range report, in tenths. */
    public static final double UNITS_PER_DEGREE = 600_000;

    private static final double LONG_RANGE_UNITS_PER_DEGREE = 600;

    private MessageMeaning() {}

    public static Report of(AisMessage message, boolean simulated) throws BadLine {
        int mmsi = Mmsi.check(message.number(AisField.MMSI));
        StationKind kind =
                requireNonNull(StationKind.ofMessageType(message.payload().messageType()));
        return new Report(
                mmsi,
                null,
                kind,
                message.has(AisField.LAT) ? fix(message, kind) : null,
                particulars(message),
                simulated);
    }

    /** The time that a base station announces, or null. */
    public static @Nullable Instant announcedTime(AisMessage message) {
        if (!message.has(AisField.YEAR)) {
            return null;
        }
        try {
            return LocalDateTime.of(
                            message.number(AisField.YEAR),
                            message.number(AisField.MONTH),
                            message.number(AisField.DAY),
                            message.number(AisField.HOUR),
                            message.number(AisField.MINUTE),
                            message.number(AisField.SECOND))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException notAvailable) {
            return null;
        }
    }

    private static @Nullable Fix fix(AisMessage message, StationKind kind) throws BadLine {
        boolean longRange = message.layout().equals(Layout.LONG_RANGE);
        double units = longRange ? LONG_RANGE_UNITS_PER_DEGREE : UNITS_PER_DEGREE;
        Fix.Builder fix = Fix.at(message.number(AisField.LON) / units, message.number(AisField.LAT) / units);
        if (fix == null) {
            return null;
        }
        if (longRange) {
            fix.speed(message.number(AisField.SPEED), 63).course(message.number(AisField.COURSE));
        } else if (kind == StationKind.AIRCRAFT) {
            fix.speed(message.number(AisField.SPEED), 1023)
                    .course(message.number(AisField.COURSE) / 10.0)
                    .altitude(message.number(AisField.ALT));
        } else if (kind.isVessel()) {
            fix.speed(message.number(AisField.SPEED) / 10.0, 102.3)
                    .course(message.number(AisField.COURSE) / 10.0)
                    .heading(message.number(AisField.HEADING));
        }
        if (message.has(AisField.STATUS)) {
            fix.status(message.number(AisField.STATUS));
        }
        if (message.has(AisField.SECOND)) {
            fix.second(message.number(AisField.SECOND));
        }
        return fix.build();
    }

    private static Map<Particular, String> particulars(AisMessage message) {
        if (!message.has(AisField.SHIPNAME) && !message.has(AisField.SHIPTYPE) && !message.has(AisField.NAME)) {
            return Map.of();
        }
        Particulars found = new Particulars()
                .text(Particular.NAME, message.text(AisField.SHIPNAME))
                .text(Particular.CALL_SIGN, message.text(AisField.CALLSIGN))
                .text(Particular.DESTINATION, message.text(AisField.DESTINATION));
        if (message.has(AisField.AID_TYPE)) {
            String name = message.text(AisField.NAME);
            found.text(Particular.NAME, name.length() == 20 ? name + message.text(AisField.NAME_EXTENSION) : name)
                    .code(Particular.AID_TYPE, message.number(AisField.AID_TYPE));
        }
        if (message.has(AisField.SHIPTYPE)) {
            found.code(Particular.SHIP_TYPE, message.number(AisField.SHIPTYPE));
        }
        if (message.has(AisField.TO_STARBOARD)) {
            found.dimensions(
                    message.number(AisField.TO_BOW),
                    message.number(AisField.TO_STERN),
                    message.number(AisField.TO_PORT),
                    message.number(AisField.TO_STARBOARD));
        }
        if (message.has(AisField.IMO)) {
            found.imo(message.number(AisField.IMO))
                    .metres(Particular.DRAUGHT, message.number(AisField.DRAUGHT) / 10.0)
                    .eta(
                            message.number(AisField.MONTH),
                            message.number(AisField.DAY),
                            message.number(AisField.HOUR),
                            message.number(AisField.MINUTE));
        }
        return found.build();
    }
}
