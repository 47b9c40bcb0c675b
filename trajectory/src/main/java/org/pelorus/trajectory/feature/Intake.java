package org.pelorus.trajectory.feature;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The features of a document, parted into what could be read and why the rest could not.
 *
 * @param refused a sentence for each
 */
public record Intake<T>(List<T> accepted, List<String> refused) {
    public static <T> Intake<T> of(List<Feature> features, Function<Feature, T> reader) {
        Intake<T> intake = new Intake<>(new ArrayList<>(), new ArrayList<>());
        for (Feature feature : features) {
            try {
                intake.accepted.add(reader.apply(feature));
            } catch (IllegalArgumentException e) {
                intake.refused.add("%s is refused: %s%s"
                        .formatted(
                                feature.describe(),
                                e.getMessage(),
                                String.valueOf(e.getMessage()).endsWith("?") ? "" : "."));
            }
        }
        return intake;
    }

    /** For each that was accepted, its name, numbered from the second that has it. */
    public List<String> keys(Function<T, String> name) {
        Map<String, Integer> seen = new HashMap<>();
        return accepted.stream()
                .map(name)
                .map(text -> {
                    int count = seen.merge(text, 1, Integer::sum);
                    return count == 1 ? text : text + "\n" + count;
                })
                .toList();
    }
}
