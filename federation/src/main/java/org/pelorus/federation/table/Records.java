package org.pelorus.federation.table;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.pelorus.federation.remote.Download;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.feature.Feature;

/** A format of sources. What it cannot read is refused with an {@link IOException} whose message goes on from the source's name. */
interface Records {

    interface Handler {
        void handle(Fields record) throws QueryFailure;
    }

    /** Gives what the page names as the next one; empty for none. */
    String read(Download.Page page, Handler handler) throws IOException, QueryFailure;

    /** The place of each field among some headings, whatever their case and punctuation. Those that are missing are left out. */
    static Map<String, Integer> places(List<String> fields, List<String> headings) {
        List<String> simple = headings.stream().map(Feature::simplified).toList();
        Map<String, Integer> places = new HashMap<>();
        for (String field : fields) {
            int place = headings.contains(field) ? headings.indexOf(field) : simple.indexOf(Feature.simplified(field));
            if (place >= 0) {
                places.put(field, place);
            }
        }
        return places;
    }

    static Fields row(Map<String, Integer> places, List<String> cells) {
        return field -> {
            int place = requireNonNull(places.get(field));
            return place < cells.size() ? cells.get(place).strip() : "";
        };
    }

    static IOException lacking(List<String> fields, List<String> headings) {
        Set<String> found = places(fields, headings).keySet();
        return new IOException("has no column %s; it has %s"
                .formatted(
                        fields.stream().filter(field -> !found.contains(field)).collect(Collectors.joining(", ")),
                        headings.isEmpty() ? "no table" : StringUtils.abbreviate(String.join(", ", headings), 300)));
    }
}
