package org.pelorus.server.map;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Map tiles that browsers fetch themselves.
 *
 * @param url with {@code {z}}, {@code {x}} and {@code {y}}
 * @param attribution plain text
 */
public record TileSource(String name, String url, String attribution) {
    private static final Map<String, TileSource> READY = Map.of(
            "openstreetmap",
                    new TileSource(
                            "OpenStreetMap",
                            "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
                            "© OpenStreetMap contributors"),
            "openseamap",
                    new TileSource(
                            "OpenSeaMap",
                            "https://tiles.openseamap.org/seamark/{z}/{x}/{y}.png",
                            "© OpenSeaMap contributors"));

    /** Its first group goes into a header, and so has no more than a host and a port can have. */
    private static final Pattern ADDRESS = Pattern.compile("(https?://([A-Za-z0-9.-]+)(?::\\d{1,5})?)/\\S*");

    /** A ready one by its name, or an address. Anything else is refused with an {@link IllegalArgumentException}. */
    public static TileSource of(String given, String attribution) {
        TileSource ready = READY.get(given.toLowerCase(Locale.ROOT));
        if (ready != null) {
            return ready;
        }
        Matcher address = ADDRESS.matcher(given);
        if (!address.matches()
                || !given.contains("{z}")
                || !given.contains("{x}")
                || !(given.contains("{y}") || given.contains("{-y}"))) {
            throw new IllegalArgumentException(
                    "--tiles takes openstreetmap, openseamap, or an address of one host such as https://tiles.example.org/{z}/{x}/{y}.png, not \"%s\"."
                            .formatted(given));
        }
        return new TileSource(address.group(2), given, attribution);
    }

    public String origin() {
        return ADDRESS.matcher(url).replaceFirst("$1");
    }
}
