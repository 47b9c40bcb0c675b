package org.pelorus.trajectory.track;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of vessel that AIS's ship types stand for. A ship type may be of two: a tug is a special craft too. */
public enum ShipKind {
    WING_IN_GROUND(20, 29),
    FISHING(30, 30),
    TOWING(31, 32),
    DREDGER(33, 33),
    DIVING(34, 34),
    MILITARY(35, 35),
    SAILING(36, 36),
    PLEASURE(37, 37),
    HIGH_SPEED(40, 49),
    PILOT(50, 50),
    SEARCH_AND_RESCUE(51, 51),
    TUG(52, 52),
    PORT_TENDER(53, 53),
    ANTI_POLLUTION(54, 54),
    LAW_ENFORCEMENT(55, 55),
    MEDICAL(58, 58),
    SPECIAL(50, 59),
    PASSENGER(60, 69),
    CARGO(70, 79),
    TANKER(80, 89),
    OTHER(90, 99);

    private final int lowest;
    private final int highest;

    ShipKind(int lowest, int highest) {
        this.lowest = lowest;
        this.highest = highest;
    }

    public boolean includes(int shipType) {
        return shipType >= lowest && shipType <= highest;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static Optional<ShipKind> of(int shipType) {
        return Stream.of(values()).filter(kind -> kind.includes(shipType)).findFirst();
    }

    /** Whether its work is to go slowly, sideways and close to others: tugs, pilots, dredgers and the like. */
    public static boolean isWorkboat(int shipType) {
        return TOWING.includes(shipType)
                || DREDGER.includes(shipType)
                || DIVING.includes(shipType)
                || SPECIAL.includes(shipType);
    }

    public static boolean isLeisure(int shipType) {
        return SAILING.includes(shipType) || PLEASURE.includes(shipType);
    }
}
