package org.pelorus.ingest.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The country in an MMSI, by the numbering of ITU-R M.585. */
public final class FlagStates {
    private static final Map<Integer, String> BY_DIGITS = load();

    private FlagStates() {}

    /** The ISO 3166 two-letter code of a ship, a ship's boat (98...) or a handheld radio (8...); or null. */
    public static @Nullable String of(int mmsi) {
        if (mmsi / 10_000_000 == 98) {
            return BY_DIGITS.get(mmsi / 10_000 % 1000);
        }
        return BY_DIGITS.get(mmsi / 100_000_000 == 8 ? mmsi / 100_000 % 1000 : mmsi / 1_000_000);
    }

    private static Map<Integer, String> load() {
        Properties countries = new Properties();
        try (InputStream table = FlagStates.class.getResourceAsStream("flag-states.properties")) {
            countries.load(table);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Map<Integer, String> byDigits = new HashMap<>();
        for (String country : countries.stringPropertyNames()) {
            for (String digits : countries.getProperty(country).split(" ", -1)) {
                byDigits.put(Integer.valueOf(digits), country);
            }
        }
        return Map.copyOf(byDigits);
    }
}
