package org.pelorus.alerts.zone;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelorus.trajectory.feature.Feature;
import org.pelorus.trajectory.track.Profile;
import org.pelorus.trajectory.track.ShipKind;

/** Vessels named by MMSI, by ship type or by kind, as in {@code ["211234560", 52, "80-89", "passenger"]}. */
public record VesselSet(Set<Integer> vessels, Set<Integer> shipTypes) {
    private static final int SHIP_TYPES = 100;
    private static final Pattern RANGE = Pattern.compile("([1-9]\\d?)(?: ?- ?([1-9]\\d?))?");

    /** What the ontology and everyday speech add to a kind's name. */
    private static final Pattern ENDING = Pattern.compile("(vessel|ship|craft|boat)?s?$");

    /** A list, or a text with commas. A wrong item is refused with an {@link IllegalArgumentException}. */
    public static VesselSet of(String property, List<String> items, boolean takesMmsi) {
        VesselSet set = new VesselSet(new HashSet<>(), new HashSet<>());
        for (String item : items) {
            if (takesMmsi && item.matches("\\d{3,9}")) {
                set.vessels.add(Integer.valueOf(item));
            } else if (!set.shipTypes.addAll(shipTypes(item)) && shipTypes(item).isEmpty()) {
                throw new IllegalArgumentException(
                        "%s has \"%s\", which is not %sa ship type from 1 to 99, or one of %s"
                                .formatted(
                                        property,
                                        item,
                                        takesMmsi ? "an MMSI, " : "",
                                        Stream.of(ShipKind.values())
                                                .map(ShipKind::label)
                                                .collect(Collectors.joining(", "))));
            }
        }
        return set;
    }

    private static List<Integer> shipTypes(String item) {
        Matcher range = RANGE.matcher(item);
        if (range.matches()) {
            return IntStream.rangeClosed(
                            Integer.parseInt(range.group(1)),
                            Integer.parseInt(requireNonNullElse(range.group(2), range.group(1))))
                    .boxed()
                    .toList();
        }
        String name = ENDING.matcher(Feature.simplified(item)).replaceFirst("");
        return Stream.of(ShipKind.values())
                .filter(kind -> Feature.simplified(kind.label()).equals(name))
                .flatMap(kind ->
                        IntStream.range(0, SHIP_TYPES).filter(kind::includes).boxed())
                .toList();
    }

    public boolean includes(int mmsi, Profile profile) {
        return vessels.contains(mmsi) || shipTypes.contains(profile.shipType());
    }
}
