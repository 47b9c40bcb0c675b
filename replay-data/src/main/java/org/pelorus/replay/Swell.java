package org.pelorus.replay;

/** A heavy sea north-west of the lanes, which rises and falls twice a day. */
public final class Swell {

    static final Place CENTRE = new Place(6.75, 54.62);

    private static final double CALM_METRES = 0.8;
    private static final double WIDTH_METRES = 45_000;

    private Swell() {}

    /** The significant wave height in metres. It is at its highest at the hour 0. */
    public static double metres(double lon, double lat, double hours) {
        double away = CENTRE.metresTo(new Place(lon, lat)) / WIDTH_METRES;
        return Math.round(100 * (CALM_METRES + Math.exp(-away * away) * (2.3 + 1.1 * Math.cos(hours * Math.PI / 6))))
                / 100.0;
    }
}
