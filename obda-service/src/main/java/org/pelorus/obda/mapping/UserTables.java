package org.pelorus.obda.mapping;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/**
 * Checks the SQL of users' mappings, and lets queries read the tables that it names.
 *
 * @param readers the connections that queries run on
 */
public record UserTables(DataSource owner, DataSource readers) {
    private static final String PROBE = "'pg_temp.probe'::regclass";
    private static final String USED =
            "pg_depend WHERE objid = (SELECT oid FROM pg_rewrite WHERE ev_class = %1$s) AND classid = 'pg_rewrite'::regclass AND refclassid = 'pg_class'::regclass AND refobjid <> %1$s"
                    .formatted(PROBE);
    private static final String IS_FOREIGN =
            "atttypid IN ('geometry'::regtype, 'geography'::regtype) AND (atttypid <> 'geometry'::regtype OR postgis_typmod_srid(atttypmod) <> 4326)";

    /** That of queries, so that a name means the same table to the check, to Ontop and to a query. */
    public String searchPath() throws SQLException {
        try (Connection connection = readers.getConnection()) {
            return texts(connection, "SHOW search_path").get(0);
        }
    }

    /** The IRIs of those that rules assign. */
    public List<String> ruleClasses() throws SQLException {
        try (Connection connection = owner.getConnection()) {
            return texts(connection, "SELECT class FROM pelorus.rule_class");
        }
    }

    /** Gives the SQL to use: geometries that are not declared to be in WGS 84 are brought into it, and ranges with no zone into UTC. */
    public String admit(String sql) throws SQLException {
        String query = sql.strip().replaceFirst(";$", "");
        String reader;
        try (Connection connection = readers.getConnection()) {
            reader = texts(connection, "SELECT quote_ident(current_user)").get(0);
        }
        try (Connection connection = owner.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.setEscapeProcessing(false);
            statement.execute("SET LOCAL search_path = " + searchPath());
            statement.execute("CREATE TEMP VIEW probe AS " + query);
            for (String grant : texts(connection, """
                    SELECT format('GRANT USAGE ON SCHEMA %%s TO %%3$s; GRANT SELECT ON %%2$s TO %%3$s', relnamespace::regnamespace, oid::regclass, '%1$s')
                    FROM pg_class WHERE oid IN (SELECT refobjid FROM %2$s) AND relnamespace <> 'pelorus_internal'::regnamespace
                    AND NOT (has_table_privilege('%1$s'::regrole, oid, 'SELECT') AND has_schema_privilege('%1$s'::regrole, relnamespace, 'USAGE'))""".formatted(reader.replace("'", "''"), USED))) {
                statement.execute(grant);
            }
            String usable = inWgs84(qualified(query, connection), connection);
            statement.execute("DROP VIEW probe");
            connection.commit();
            return usable;
        }
    }

    /** Ontop looks for a bare name only in the first schema of the path. */
    private static String qualified(String query, Connection connection) throws SQLException {
        for (String table : texts(
                connection,
                "SELECT relnamespace::regnamespace || '.' || relname FROM pg_class WHERE oid IN (SELECT refobjid FROM %s) AND pg_table_is_visible(oid) AND relnamespace <> current_schema()::regnamespace"
                        .formatted(USED))) {
            int dot = table.indexOf('.');
            query = Pattern.compile("(?i)(\\b(?:FROM|JOIN)\\s+(?:[\\w.\"]+(?:\\s+AS)?(?:\\s+\\w+)?\\s*,\\s*)*)(\"?"
                            + Pattern.quote(table.substring(dot + 1)) + "\\b\"?)(?![.(])")
                    .matcher(query)
                    .replaceAll("$1" + Matcher.quoteReplacement(table.substring(0, dot)) + ".$2");
        }
        return query;
    }

    private static String inWgs84(String query, Connection connection) throws SQLException {
        if (texts(
                        connection,
                        "SELECT attname FROM pg_attribute WHERE (attrelid, attnum) IN (SELECT refobjid, refobjsubid FROM %s) AND %s"
                                .formatted(USED, IS_FOREIGN))
                .isEmpty()) {
            query = query.replaceAll("(?i)\\bST_AsText\\(\\s*([\\w.\"]+)\\s*\\)(?=\\s+AS\\b)", "wkt_text($1)");
        }
        List<String> columns = texts(connection, """
                SELECT format(CASE WHEN atttypid IN ('tsrange'::regtype, 'daterange'::regtype) THEN 'period_text(in_utc(%%1$I)) AS %%1$I'
                                   WHEN %s THEN 'wkt_text(in_crs84(%%1$I)) AS %%1$I' ELSE '%%I' END, attname)
                FROM pg_attribute WHERE attrelid = %s AND attnum > 0 ORDER BY attnum""".formatted(IS_FOREIGN, PROBE));
        return columns.stream().anyMatch(column -> column.matches("(?s)(wkt|period)_text\\(.*"))
                ? "SELECT %s FROM (%s\n) AS source".formatted(String.join(", ", columns), query)
                : query;
    }

    private static List<String> texts(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            List<String> found = new ArrayList<>();
            while (rows.next()) {
                found.add(rows.getString(1));
            }
            return found;
        }
    }
}
