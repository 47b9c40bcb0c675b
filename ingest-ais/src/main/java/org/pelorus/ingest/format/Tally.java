package org.pelorus.ingest.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pelorus.ingest.report.Rejection;

/** The counts of one read, which may span the files of an archive. For one thread. */
public final class Tally {
    private static final int EXAMPLES = 5;
    private static final int MOST_NOTES = 20;

    private final Set<String> formats = new LinkedHashSet<>();
    private final Map<String, Long> rejected = new TreeMap<>();
    private final Map<String, Long> skipped = new HashMap<>();
    private final List<Rejection> examples = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String lastNote = "";
    private long lines;
    private long reports;

    public void countText(String format, long lineCount) {
        formats.add(format);
        lines += lineCount;
    }

    void countReport() {
        reports++;
    }

    public void count(Rejection rejection) {
        rejected.merge(rejection.reason(), 1L, Long::sum);
        if (examples.size() < EXAMPLES) {
            examples.add(rejection);
        }
    }

    void countSkipped(String what) {
        skipped.merge(what, 1L, Long::sum);
    }

    /** Tells the user of something that the reader had to assume. */
    public void note(String sentence) {
        // A reader may say the same of every report.
        if (notes.size() < MOST_NOTES && !sentence.equals(lastNote)) {
            lastNote = sentence;
            notes.add(Rejection.printable(sentence, Rejection.LONGEST_TEXT));
        }
    }

    /** The format's name; those of a mixed archive are joined with {@code +}. */
    public String format() {
        return String.join("+", formats);
    }

    public long lines() {
        return lines;
    }

    public long reports() {
        return reports;
    }

    /** Bad lines, by reason. */
    public Map<String, Long> rejected() {
        return Collections.unmodifiableMap(rejected);
    }

    /** Sound messages that hold nothing to keep, by kind. */
    public Map<String, Long> skipped() {
        return new TreeMap<>(skipped);
    }

    public List<Rejection> firstRejections() {
        return List.copyOf(examples);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Counts as a phrase: "3 bad-checksum, 1 bad-time". */
    public static String describe(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }
}
