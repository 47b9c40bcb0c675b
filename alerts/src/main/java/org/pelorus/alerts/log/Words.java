package org.pelorus.alerts.log;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.trajectory.earth.Located;
import org.pelorus.trajectory.track.Profile;

/** Values as an alert's sentence gives them. */
public final class Words {
    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Words() {}

    public static String vessel(int mmsi, Profile profile) {
        return profile.name().isEmpty() ? Mmsi.format(mmsi) : profile.name() + " (" + Mmsi.format(mmsi) + ")";
    }

    public static String duration(long millis) {
        long seconds = Math.round(millis / 1000.0);
        long minutes = Math.round(seconds / 60.0);
        if (seconds < 120) {
            return seconds + " s";
        }
        if (minutes < 60) {
            return minutes + " min";
        }
        return minutes >= 72 * 60
                ? Math.round(minutes / 1440.0) + " days"
                : minutes / 60 + " h" + (minutes % 60 == 0 ? "" : " " + minutes % 60 + " min");
    }

    public static String distance(double metres) {
        return metres < 999.5 ? Math.round(metres) + " m" : tenths(metres / 1000) + " km";
    }

    public static String speed(double knots) {
        return tenths(knots) + " kn";
    }

    public static String angle(double degrees) {
        return Math.round(degrees) + "°";
    }

    public static String clock(long millis) {
        return CLOCK.format(Instant.ofEpochMilli(millis));
    }

    public static String place(Located place) {
        return String.format(
                Locale.ROOT,
                "%.4f°%s %.4f°%s",
                Math.abs(place.lat()),
                place.lat() < 0 ? "S" : "N",
                Math.abs(place.lon()),
                place.lon() < 0 ? "W" : "E");
    }

    private static String tenths(double value) {
        return BigDecimal.valueOf(Math.round(value * 10), 1)
                .stripTrailingZeros()
                .toPlainString();
    }
}
