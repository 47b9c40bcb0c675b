package org.pelorus.alerts.rule;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.LongNode;
import java.io.UncheckedIOException;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.pelorus.alerts.log.Evidence;
import org.pelorus.alerts.log.Finding;
import org.pelorus.alerts.log.Subject;
import org.pelorus.alerts.log.Words;
import org.pelorus.trajectory.analysis.Profiles;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.track.Moment;

/** Makes one finding of the matches of a subject that follow each other within the rule's gap. */
public final class Episodes {
    public static final Pattern PLACEHOLDER = Pattern.compile("\\{[?$]?([\\p{L}\\p{N}_]+)}");

    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String PLACES = """
            SELECT epoch_ms(reported_at), ST_X(geom), ST_Y(geom)
            FROM unnest(?::integer[], ?::bigint[]) WITH ORDINALITY AS wanted(vessel, millis, number)
                 LEFT JOIN LATERAL (SELECT reported_at, geom FROM vessel_position
                                    WHERE mmsi = vessel AND NOT wild AND reported_at <= time_of_ms(millis)
                                      AND reported_at > time_of_ms(millis) - interval '1 day'
                                    ORDER BY reported_at DESC, place LIMIT 1) AS fix ON true
            ORDER BY number""";

    private record Episode(Match first, long last, long raised) {}

    private Episodes() {}

    /** The time of each vessel's newest position. */
    static Map<Integer, Long> clocks(Collection<Integer> vessels, Connection connection) throws SQLException {
        Map<Integer, Long> clocks = new HashMap<>();
        Sql.forEach(
                connection,
                "SELECT mmsi, epoch_ms(reported_at) FROM current_position WHERE mmsi = ANY (?)",
                row -> clocks.put(row.getInt(1), row.getLong(2)),
                Sql.integers(vessels));
        return clocks;
    }

    /** What goes on until changed, or has no time, holds as of the vessel's newest position. */
    static List<Match> timed(List<Match> matches, Connection connection) throws SQLException {
        Map<Integer, Long> clocks = clocks(matches.stream().map(Match::mmsi).collect(Collectors.toSet()), connection);
        return matches.stream()
                .filter(match -> match.since() < Matches.OPEN || clocks.containsKey(match.mmsi()))
                .map(match -> {
                    long clock = clocks.getOrDefault(match.mmsi(), match.since());
                    long since = match.since() < Matches.OPEN ? match.since() : clock;
                    return match.during(since, match.until() < Matches.OPEN ? match.until() : Math.max(since, clock));
                })
                .toList();
    }

    /** In the order of their start. */
    static List<Finding> of(Rule rule, List<Match> matches, Connection connection) throws SQLException {
        List<Episode> episodes = joined(rule, matches);
        Map<Integer, Long> earliest = new HashMap<>();
        matches.forEach(match -> IntStream.of(match.mmsi(), match.other())
                .forEach(mmsi -> earliest.merge(mmsi, match.since(), Math::min)));
        Map<Integer, Long> clocks = clocks(earliest.keySet(), connection);
        Profiles profiles = Profiles.load(earliest, connection);
        List<Optional<Moment>> places = Sql.list(
                connection,
                PLACES,
                row -> row.getObject(1) == null
                        ? Optional.empty()
                        : Optional.of(new Moment(row.getLong(1), row.getDouble(2), row.getDouble(3))),
                Sql.column(episodes, episode -> episode.first.mmsi()),
                Sql.column(episodes, Episode::raised));
        List<Finding> findings = new ArrayList<>();
        for (Episode episode : episodes) {
            Match first = episode.first;
            Evidence evidence = new Evidence()
                    .rule("gapSeconds", LongNode.valueOf(rule.gap().toSeconds()));
            places.get(findings.size()).ifPresent(place -> evidence.position("raised", first.mmsi(), place));
            Map<String, String> words = describe(first, evidence);
            String vessel = Words.vessel(first.mmsi(), profiles.at(first.mmsi(), episode.raised));
            words.replaceAll((variable, text) -> text.endsWith("/id/vessel/" + first.mmsi()) ? vessel : text);
            words.put("vessel", vessel);
            words.put(
                    "other",
                    first.other() == 0 ? "?" : Words.vessel(first.other(), profiles.at(first.other(), episode.raised)));
            words.put(
                    "time",
                    Instant.ofEpochMilli(first.since())
                            .truncatedTo(ChronoUnit.SECONDS)
                            .toString());
            long clock = Math.max(clocks.getOrDefault(first.mmsi(), 0L), clocks.getOrDefault(first.other(), 0L));
            findings.add(new Finding(
                    first.subject(rule),
                    first.since(),
                    episode.raised,
                    episode.last,
                    clock > episode.last + rule.gap().toMillis(),
                    first.since(),
                    false,
                    PLACEHOLDER
                            .matcher(rule.message())
                            .replaceAll(found -> Matcher.quoteReplacement(words.getOrDefault(found.group(1), "?"))),
                    evidence));
        }
        return findings;
    }

    private static List<Episode> joined(Rule rule, List<Match> matches) {
        List<Episode> episodes = new ArrayList<>();
        Map<Subject, Integer> newest = new HashMap<>();
        for (Match match : matches.stream()
                .sorted(Comparator.comparingLong(Match::since)
                        .thenComparingInt(Match::mmsi)
                        .thenComparing(Match::terms))
                .toList()) {
            Integer index = newest.get(match.subject(rule));
            Episode open = index == null ? null : episodes.get(index);
            if (index != null
                    && open != null
                    && match.since() <= open.last + rule.gap().toMillis()) {
                episodes.set(
                        index,
                        new Episode(
                                open.first, Math.max(open.last, match.until()), Math.min(open.raised, match.raised())));
            } else {
                newest.put(match.subject(rule), episodes.size());
                episodes.add(new Episode(match, match.until(), match.raised()));
            }
        }
        return episodes;
    }

    /** Puts its terms into the evidence, and gives them as words. */
    private static Map<String, String> describe(Match match, Evidence evidence) {
        Map<String, String> words = new HashMap<>();
        try {
            for (Map.Entry<String, JsonNode> term : JSON.readTree(match.terms()).properties()) {
                JsonNode value = term.getValue();
                evidence.measured(term.getKey(), value);
                words.put(
                        term.getKey(),
                        value.isNumber()
                                ? value.decimalValue()
                                        .setScale(Math.abs(value.asDouble()) < 1 ? 3 : 1, RoundingMode.HALF_UP)
                                        .stripTrailingZeros()
                                        .toPlainString()
                                : value.asText());
            }
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
        return words;
    }
}
