package org.pelorus.trajectory.track;

import static java.util.Objects.requireNonNullElse;

/** What a vessel had said of itself by some time. What it had not said is empty, or 0. */
public record Profile(String name, int shipType, int lengthMetres) {
    public static final Profile UNKNOWN = new Profile("", 0, 0);

    /** Saved state leaves an empty name out. */
    public Profile {
        name = requireNonNullElse(name, "");
    }

    /** Whether it is at least so long; or, its length being unknown, carries cargo. */
    public boolean isShipOf(double metres) {
        return lengthMetres == 0
                ? ShipKind.CARGO.includes(shipType) || ShipKind.TANKER.includes(shipType)
                : lengthMetres >= metres;
    }

    /** False where the length is unknown. */
    public boolean isShorterThan(double metres) {
        return lengthMetres > 0 && lengthMetres < metres;
    }
}
