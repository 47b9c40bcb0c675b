package org.pelorus.trajectory.threshold;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The value of every threshold: a preset's, unless the user has given another. */
public final class Thresholds {
    public enum Preset {
        COASTAL,
        SATELLITE
    }

    private final IdentityHashMap<Threshold, Double> values = new IdentityHashMap<>();
    private final Map<String, String> texts = new LinkedHashMap<>();

    /** Refuses an unknown key or a wrong value with an {@link IllegalArgumentException} that names it. */
    public Thresholds(List<? extends Threshold> known, Preset preset, Map<String, String> given) {
        for (Threshold threshold : known) {
            Threshold.Definition definition = threshold.definition();
            String text = given.getOrDefault(
                    definition.key(), preset == Preset.COASTAL ? definition.coastal() : definition.satellite());
            try {
                values.put(threshold, definition.unit().parse(text));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        "The threshold %s: %s.".formatted(definition.key(), e.getMessage()), e);
            }
            texts.put(definition.key(), text);
        }
        given.keySet().stream()
                .filter(key -> !texts.containsKey(key))
                .findFirst()
                .ifPresent(this::refuse);
    }

    private void refuse(String key) {
        String group = key.replaceFirst("\\..*", "") + ".";
        List<String> kin =
                texts.keySet().stream().filter(known -> known.startsWith(group)).toList();
        throw new IllegalArgumentException("There is no threshold \"%s\"; there are %s."
                .formatted(key, String.join(", ", kin.isEmpty() ? texts.keySet() : kin)));
    }

    /** In metres, knots or degrees. */
    public double of(Threshold threshold) {
        return requireNonNull(values.get(threshold));
    }

    public long millis(Threshold threshold) {
        return (long) of(threshold);
    }

    public String text(Threshold threshold) {
        return requireNonNull(texts.get(threshold.definition().key()));
    }

    /** By key, as typed. */
    public Map<String, String> asText() {
        return Collections.unmodifiableMap(texts);
    }

    /** Refuses thresholds where the first is above the second. */
    public void requireAtMost(Threshold lower, Threshold higher) {
        if (of(lower) > of(higher)) {
            String low = lower.definition().key();
            String high = higher.definition().key();
            throw new IllegalArgumentException("The threshold %s (%s) must not be above %s (%s)."
                    .formatted(low, texts.get(low), high, texts.get(high)));
        }
    }
}
