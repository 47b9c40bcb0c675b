package org.pelorus.replay;

/** A place in degrees. Over the few miles between two waypoints the earth is taken as flat. */
record Place(double lon, double lat) {
    /** On the WGS 84 ellipsoid at 54° north. */
    private static final double METRES_PER_DEGREE_NORTH = 111_305;

    private static final double METRES_PER_DEGREE_EAST_AT_EQUATOR = 111_564;

    double metresTo(Place other) {
        return Math.hypot(east(other), north(other));
    }

    /** In degrees from north. */
    double bearingTo(Place other) {
        return (Math.toDegrees(Math.atan2(east(other), north(other))) + 360) % 360;
    }

    Place moved(double bearing, double metres) {
        double angle = Math.toRadians(bearing);
        double north = metres * Math.cos(angle) / METRES_PER_DEGREE_NORTH;
        return new Place(lon + metres * Math.sin(angle) / metresPerDegreeEast(lat + north / 2), lat + north);
    }

    Place towards(Place other, double fraction) {
        return new Place(lon + (other.lon - lon) * fraction, lat + (other.lat - lat) * fraction);
    }

    private double east(Place other) {
        return (other.lon - lon) * metresPerDegreeEast((lat + other.lat) / 2);
    }

    private double north(Place other) {
        return (other.lat - lat) * METRES_PER_DEGREE_NORTH;
    }

    private static double metresPerDegreeEast(double latitude) {
        return METRES_PER_DEGREE_EAST_AT_EQUATOR * Math.cos(Math.toRadians(latitude));
    }
}
