package org.pelorus.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.database.Sql;

/** The stored tokens. Each has 256 random bits, so a plain digest keeps it as safe as a slow hash would. */
public final class Tokens {
    static final String PREFIX = "pel_";

    private static final int RANDOM_BYTES = 32;
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0,99}");
    private static final String ALL =
            "SELECT name, array_to_string(roles, ','), epoch_ms(created_at), epoch_ms(expires_at), digest FROM pelorus_internal.token";

    /** All that is known of one but its digest. */
    public record Token(
            String name,
            List<String> roles,
            Instant createdAt,
            @Nullable Instant expiresAt) {
        public boolean isValid() {
            return expiresAt == null || Instant.now().isBefore(expiresAt);
        }
    }

    private Tokens() {}

    /**
     * Gives the token, which cannot be had again. Refuses a wrong or taken name with an {@link IllegalArgumentException}.
     *
     * @param lifetime null for no end
     */
    public static String create(String name, Set<Role> roles, @Nullable Duration lifetime, Connection connection)
            throws SQLException {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "A token's name has up to 100 letters, digits and the signs . _ @ and -.");
        }
        if (roles.isEmpty()) {
            throw new IllegalArgumentException(
                    "A token needs a role: viewer, analyst, editor, operator, feeder or admin.");
        }
        byte[] random = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(random);
        String token = PREFIX + HexFormat.of().formatHex(random);
        int added = Sql.update(
                connection,
                "INSERT INTO pelorus_internal.token (name, digest, roles, expires_at) VALUES (?, ?, ?, ?::timestamptz) ON CONFLICT DO NOTHING",
                name,
                digest(token),
                roles.stream().sorted().map(Role::label).toArray(String[]::new),
                lifetime == null ? null : Instant.now().plus(lifetime));
        if (added == 0) {
            throw new IllegalArgumentException(
                    "There is a token " + name + " already; revoke it, or choose another name.");
        }
        return token;
    }

    /** False where there is none. */
    public static boolean revoke(String name, Connection connection) throws SQLException {
        return NAME.matcher(name).matches()
                && Sql.update(connection, "DELETE FROM pelorus_internal.token WHERE name = ?", name) > 0;
    }

    /** By their digests, in the order of their names. */
    public static Map<String, Token> all(Connection connection) throws SQLException {
        return read(connection, ALL + " ORDER BY name");
    }

    static Optional<Token> withDigest(String digest, Connection connection) throws SQLException {
        return read(connection, ALL + " WHERE digest = ?", digest).values().stream()
                .findFirst();
    }

    private static Map<String, Token> read(Connection connection, String query, Object... parameters)
            throws SQLException {
        Map<String, Token> tokens = new LinkedHashMap<>();
        Sql.forEach(
                connection,
                query,
                row -> tokens.put(
                        row.getString(5),
                        new Token(
                                row.getString(1),
                                List.of(row.getString(2).split(",", -1)),
                                Instant.ofEpochMilli(row.getLong(3)),
                                row.getObject(4) == null ? null : Instant.ofEpochMilli(row.getLong(4)))),
                parameters);
        return tokens;
    }

    static String digest(String token) {
        return Hashing.sha256().hashString(token, UTF_8).toString();
    }
}
