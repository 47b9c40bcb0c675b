package org.pelorus.trajectory.track;

/** What a vessel had said of itself by some time. What it had not said is empty, or 0. */
public record Profile(String name, int shipType, int lengthMetres) {
    public static final Profile UNKNOWN = new Profile("", 0, 0);

    /** False where the length is unknown. */
    public boolean isShorterThan(double metres) {
        return lengthMetres > 0 && lengthMetres < metres;
    }
}
