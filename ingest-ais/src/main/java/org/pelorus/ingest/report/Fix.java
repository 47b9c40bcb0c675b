package org.pelorus.ingest.report;

import org.jspecify.annotations.Nullable;

/**
 * A place, and the movement there. What the station did not have is null. Coordinates are WGS 84 degrees to seven
 * decimals; speed and course have two.
 *
 * @param status the navigational status, 0 to 14
 * @param second the sender's stamp: the second of the minute of its fix, or 60 to 63 for why it has none
 */
public record Fix(
        double lon,
        double lat,
        @Nullable Double speedKnots,
        @Nullable Double courseDegrees,
        @Nullable Integer headingDegrees,
        @Nullable Integer status,
        @Nullable Integer second,
        @Nullable Integer altitudeMetres) {

    public static final double COORDINATE_SCALE = 1e7;

    private static final double NO_LON = 181;
    private static final double NO_LAT = 91;

    /** Begins a fix; null where the coordinates are AIS's "not available". */
    public static @Nullable Builder at(double lon, double lat) throws BadLine {
        if (lon == NO_LON || lat == NO_LAT) {
            return null;
        }
        if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90)) {
            throw new BadLine(Reason.POSITION_OUT_OF_RANGE, "longitude " + lon + ", latitude " + lat);
        }
        return new Builder(round(lon, COORDINATE_SCALE), round(lat, COORDINATE_SCALE));
    }

    private static double round(double value, double scale) {
        return Math.round(value * scale) / scale;
    }

    /** Takes values as AIS gives them, and leaves out those that mean "not available" or cannot be. */
    public static final class Builder {
        private final double lon;
        private final double lat;
        private @Nullable Double speed;
        private @Nullable Double course;
        private @Nullable Integer heading;
        private @Nullable Integer status;
        private @Nullable Integer second;
        private @Nullable Integer altitude;

        private Builder(double lon, double lat) {
            this.lon = lon;
            this.lat = lat;
        }

        /** Each kind of message has its own value for "not available". */
        public Builder speed(double knots, double notAvailable) {
            speed = below(knots, notAvailable);
            return this;
        }

        public Builder course(double degrees) {
            course = below(degrees, 360);
            return this;
        }

        public Builder heading(double degrees) {
            heading = degrees >= 0 && degrees < 360 ? (int) Math.round(degrees) % 360 : null;
            return this;
        }

        public Builder status(int code) {
            status = code >= 0 && code < 15 ? code : null;
            return this;
        }

        public Builder second(int stamp) {
            second = stamp >= 0 && stamp < 64 ? stamp : null;
            return this;
        }

        public Builder altitude(int metres) {
            altitude = metres >= 0 && metres < 4095 ? metres : null;
            return this;
        }

        public Fix build() {
            return new Fix(lon, lat, speed, course, heading, status, second, altitude);
        }

        private static @Nullable Double below(double value, double limit) {
            double rounded = round(value, 100);
            return value >= 0 && rounded < limit ? rounded : null;
        }
    }
}
