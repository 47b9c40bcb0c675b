package org.pelorus.server.map;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.pelorus.trajectory.database.Sql;

/** Maps that users have saved. A map holds queries and settings, never results. */
public final class SavedMaps {
    private static final int LONGEST_TITLE = 200;
    private static final int ID_BYTES = 6;
    private static final String HEAD = "'id', id, 'title', title, 'savedAt', iso_time(saved_at)";
    private static final String WHOLE = "json_build_object(" + HEAD + ", 'content', content)";

    private final DataSource database;
    private final SecureRandom random = new SecureRandom();

    public SavedMaps(DataSource database) {
        this.database = database;
    }

    /** As JSON, without their content; the last saved first. */
    public List<String> all() throws SQLException {
        return run("SELECT json_build_object(" + HEAD + ") FROM pelorus_internal.saved_map ORDER BY saved_at DESC, id");
    }

    public Optional<String> find(String id) throws SQLException {
        return run("SELECT " + WHOLE + " FROM pelorus_internal.saved_map WHERE id = ?", id).stream()
                .findFirst();
    }

    /** Gives its id. One without a title and content is refused with an {@link IllegalArgumentException}. */
    public String add(JsonNode map) throws SQLException {
        byte[] id = new byte[ID_BYTES];
        random.nextBytes(id);
        return run(
                        "INSERT INTO pelorus_internal.saved_map VALUES (?, ?, now(), ?::json) RETURNING id",
                        HexFormat.of().formatHex(id),
                        title(map),
                        content(map))
                .get(0);
    }

    /** Empty where there is none. */
    public Optional<String> replace(String id, JsonNode map) throws SQLException {
        return run(
                        "UPDATE pelorus_internal.saved_map SET title = ?, saved_at = now(), content = ?::json WHERE id = ? RETURNING "
                                + WHOLE,
                        title(map),
                        content(map),
                        id)
                .stream()
                .findFirst();
    }

    /** False where there is none. */
    public boolean delete(String id) throws SQLException {
        return !run("DELETE FROM pelorus_internal.saved_map WHERE id = ? RETURNING id", id)
                .isEmpty();
    }

    private static String title(JsonNode map) {
        String title = requireNonNullElse(map.path("title").textValue(), "").strip();
        if (title.isEmpty() || title.length() > LONGEST_TITLE || title.indexOf(0) >= 0) {
            throw new IllegalArgumentException("A map needs a title of 1 to " + LONGEST_TITLE + " characters");
        }
        return title;
    }

    private static String content(JsonNode map) {
        if (!map.path("content").isObject()) {
            throw new IllegalArgumentException("A map needs the member content, which is an object");
        }
        return map.path("content").toString();
    }

    private List<String> run(String sql, Object... parameters) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return Sql.list(connection, sql, row -> row.getString(1), parameters);
        }
    }
}
