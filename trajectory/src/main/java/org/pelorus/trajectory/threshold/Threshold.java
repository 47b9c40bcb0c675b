package org.pelorus.trajectory.threshold;

/** A setting with a value for each preset. docs/thresholds.md explains each. */
public interface Threshold {
    /** The values are as a user would type them. */
    record Definition(String key, Unit unit, String coastal, String satellite) {}

    Definition definition();
}
