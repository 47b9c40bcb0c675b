package org.pelorus.server;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;

/** Makes a vessel's track as rows of a table, with GeographicLib. It begins at noon on the first of March 2024. */
public final class Voyage {
    public static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");
    public static final String HEADER = "time,mmsi,lon,lat,sog,cog,heading,status,name,shiptype,length\n";

    public final int mmsi;
    private final List<String> rows = new ArrayList<>();
    private Instant time = NOON;
    private double lon;
    private double lat;
    private int interval = 60;
    private String status = "";
    private String particulars = ",,";
    private boolean bare;
    private double leeway;

    public Voyage(int mmsi, double lon, double lat) {
        this.mmsi = mmsi;
        this.lon = lon;
        this.lat = lat;
    }

    public static String at(double minutes) {
        return NOON.plusSeconds(Math.round(minutes * 60)).toString();
    }

    public static String box(double west, double south, double east, double north) {
        return "{'type':'Polygon','coordinates':[" + ring(west, south, east, north) + "]}";
    }

    public static String ring(double west, double south, double east, double north) {
        return "[[%1$s,%2$s],[%3$s,%2$s],[%3$s,%4$s],[%1$s,%4$s],[%1$s,%2$s]]".formatted(west, south, east, north);
    }

    /** In the order of time. */
    public static String table(Voyage... voyages) {
        return table(Stream.of(voyages)
                .flatMap(voyage -> voyage.rows.stream())
                .sorted()
                .toList());
    }

    public static String table(List<String> rows) {
        return HEADER + String.join("\n", rows) + "\n";
    }

    public List<String> rows() {
        return rows;
    }

    public Voyage from(Instant start) {
        time = start;
        return this;
    }

    public Voyage every(int seconds) {
        interval = seconds;
        return this;
    }

    public Voyage status(int code) {
        status = String.valueOf(code);
        return this;
    }

    public Voyage is(String name, int shipType, int length) {
        particulars = name + "," + shipType + "," + length;
        return this;
    }

    /** Without speed, course or heading. */
    public Voyage bare() {
        bare = true;
        return this;
    }

    public Voyage leeway(double degrees) {
        leeway = degrees;
        return this;
    }

    /** A fix at the start of each interval. */
    public Voyage sail(double course, double knots, double minutes) {
        for (long second = 0; second < Math.round(minutes * 60); second += interval) {
            String motion = bare ? ",," : knots + "," + course + "," + Math.round(course + leeway) % 360;
            rows.add(String.join(",", time.toString(), "" + mmsi, "" + lon, "" + lat, motion, status, particulars));
            unheard(course, knots, interval / 60.0);
        }
        return this;
    }

    public Voyage lie(double minutes) {
        return sail(0, 0, minutes);
    }

    public Voyage unheard(double course, double knots, double minutes) {
        time = time.plusSeconds(Math.round(minutes * 60));
        return shift(course, knots * 1852 * minutes / 60);
    }

    public Voyage shift(double bearing, double metres) {
        var end = Geodesic.WGS84.Direct(lat, lon, bearing, metres);
        lon = Math.round(end.lon2 * 1e7) / 1e7;
        lat = Math.round(end.lat2 * 1e7) / 1e7;
        return this;
    }

    /** One fix so far to the north. */
    public Voyage stray(double metres) {
        return shift(0, metres).lie(interval / 60.0).shift(180, metres);
    }
}
