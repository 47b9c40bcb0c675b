package org.pelorus.trajectory.store;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Report;
import org.pelorus.trajectory.analysis.Round;
import org.pelorus.trajectory.database.Sql;

/**
 * Vessels' static and voyage data, with its history.
 *
 * <p>Reports are kept as heard. Where one says something that the history does not say for its time, the vessel's
 * history is rebuilt from that time on. So reports may come in any order, and a late one overwrites nothing newer.
 */
final class StaticData {
    private static final JsonFactory JSON = new JsonFactory();

    private static final String KEEP_AND_FIND_NEWS = """
            WITH heard AS (
                INSERT INTO pelorus_internal.static_report AS kept
                SELECT * FROM unnest(?::integer[], ?::timestamptz[], ?::jsonb[])
                ON CONFLICT (mmsi, reported_at) DO UPDATE SET particulars = kept.particulars || excluded.particulars
                WHERE NOT kept.particulars @> excluded.particulars
                RETURNING *
            )
            SELECT mmsi, epoch_ms(min(reported_at))
            FROM heard
            WHERE NOT particulars <@ (
                SELECT coalesce(jsonb_object_agg(item, value), '{}')
                FROM vessel_history
                WHERE mmsi = heard.mmsi AND tstzrange(valid_from, valid_to) @> heard.reported_at)
            GROUP BY mmsi""";

    private static final String FORGET = """
            DELETE FROM vessel_history AS history
            USING unnest(?::integer[], ?::timestamptz[]) AS news(mmsi, since)
            WHERE history.mmsi = news.mmsi AND history.valid_from >= news.since""";

    private static final String REBUILD = """
            WITH news AS (
                SELECT * FROM unnest(?::integer[], ?::timestamptz[]) AS _(mmsi, since)
            ), said AS (
                SELECT mmsi, item, valid_from AS said_at, value
                FROM news JOIN vessel_history USING (mmsi)
                WHERE valid_to IS NULL OR valid_to >= since
                UNION ALL
                SELECT mmsi, key, reported_at, value
                FROM news JOIN pelorus_internal.static_report USING (mmsi), jsonb_each_text(particulars)
                WHERE reported_at >= since
            ), compared AS (
                SELECT *, lag(value) OVER (PARTITION BY mmsi, item ORDER BY said_at) AS previous FROM said
            )
            INSERT INTO vessel_history (mmsi, item, valid_from, valid_to, value)
            SELECT mmsi, item, said_at, lead(said_at) OVER (PARTITION BY mmsi, item ORDER BY said_at), value
            FROM compared
            WHERE value IS DISTINCT FROM previous
            ON CONFLICT (mmsi, item, valid_from) DO UPDATE SET valid_to = excluded.valid_to""";

    private static final String REFRESH_VESSELS = """
            UPDATE vessel
            SET name = newest ->> 'name', call_sign = newest ->> 'callSign', imo = newest ->> 'imo',
                ship_type = (newest ->> 'shipType')::integer,
                -- With a decimal, as in the canonical form of xsd:decimal.
                length = (newest ->> 'length')::numeric + 0.0, beam = (newest ->> 'beam')::numeric + 0.0,
                to_bow = (newest ->> 'toBow')::numeric, to_port = (newest ->> 'toPort')::numeric,
                draught = (newest ->> 'draught')::numeric + 0.0, destination = newest ->> 'destination',
                eta = newest ->> 'eta'
            FROM (SELECT mmsi, jsonb_object_agg(item, value) AS newest
                  FROM vessel_history
                  WHERE mmsi = ANY (?::integer[]) AND valid_to IS NULL
                  GROUP BY mmsi) AS open
            WHERE vessel.mmsi = open.mmsi""";

    private record Heard(int mmsi, Instant time, Map<Particular, String> particulars) {
        boolean repeats(Heard other) {
            return mmsi == other.mmsi && particulars.equals(other.particulars);
        }
    }

    private StaticData() {}

    static void store(List<Report> reports, Round round, Connection connection) throws SQLException {
        List<Heard> heard = thin(merge(reports));
        if (heard.isEmpty()) {
            return;
        }
        Map<Integer, Long> news = new HashMap<>();
        Sql.forEach(
                connection,
                KEEP_AND_FIND_NEWS,
                row -> news.put(row.getInt(1), row.getLong(2)),
                Sql.column(heard, Heard::mmsi),
                Sql.column(heard, Heard::time),
                Sql.column(heard, StaticData::json));
        if (!news.isEmpty()) {
            Object vessels = Sql.integers(news.keySet());
            Object times = Sql.column(news.values(), Instant::ofEpochMilli);
            round.changeStaticData(news, () -> {
                Sql.update(connection, FORGET, vessels, times);
                Sql.update(connection, REBUILD, vessels, times);
            });
            Sql.update(connection, REFRESH_VESSELS, vessels);
        }
    }

    /** One entry for each vessel and time, in that order. */
    private static List<Heard> merge(List<Report> reports) {
        List<Heard> merged = new ArrayList<>();
        reports.stream()
                .filter(report -> !report.particulars().isEmpty())
                .map(report -> new Heard(
                        report.mmsi(),
                        requireNonNullElse(report.time(), Instant.EPOCH),
                        new EnumMap<>(report.particulars())))
                .sorted(Comparator.comparingInt(Heard::mmsi).thenComparing(Heard::time))
                .forEachOrdered(next -> {
                    Heard last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
                    if (last != null && last.mmsi == next.mmsi && last.time.equals(next.time)) {
                        last.particulars.putAll(next.particulars);
                    } else {
                        merged.add(next);
                    }
                });
        return merged;
    }

    /** Tables repeat the static data in every row. Of a run that says the same, the first and the last are enough. */
    private static List<Heard> thin(List<Heard> all) {
        return IntStream.range(0, all.size())
                .filter(i -> i == 0
                        || i == all.size() - 1
                        || !all.get(i).repeats(all.get(i - 1))
                        || !all.get(i).repeats(all.get(i + 1)))
                .mapToObj(all::get)
                .toList();
    }

    private static String json(Heard heard) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            for (Map.Entry<Particular, String> item : heard.particulars.entrySet()) {
                json.writeStringField(item.getKey().key(), item.getValue());
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
