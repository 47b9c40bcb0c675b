package org.pelorus.trajectory.earth;

/** A bare place. */
public record LonLat(double lon, double lat) implements Located {}
