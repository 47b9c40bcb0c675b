package org.pelorus.benchmarks;

import java.sql.SQLException;

/** What the tables take, with their indexes, as ingest leaves them. */
final class Disk {
    private static final int MOST_BYTES = 200;
    private static final String BYTES = """
            SELECT sum(pg_total_relation_size(oid)) / (SELECT count(*) FROM vessel_position) FROM pg_class
            WHERE relkind = 'r' AND relnamespace::regnamespace::text LIKE 'pelorus%%' AND relname LIKE '%s'""";

    private Disk() {}

    static void measure(Archives.Archive archive) throws SQLException {
        double positions = archive.service().number(BYTES.formatted("vessel_position%"));
        double all = ofAllTables(archive);
        Bench.report(
                "Disk for a position", "%.0f B".formatted(positions), "", MOST_BYTES + " B", positions <= MOST_BYTES);
        Bench.report(
                "The same with all that is made of it",
                "%.0f B".formatted(all),
                "",
                MOST_BYTES + " B",
                all <= MOST_BYTES);
    }

    /** In bytes a position. */
    static double ofAllTables(Archives.Archive archive) throws SQLException {
        return archive.service().number(BYTES.formatted("%"));
    }
}
