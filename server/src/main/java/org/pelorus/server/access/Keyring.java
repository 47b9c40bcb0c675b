package org.pelorus.server.access;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.pelorus.trajectory.chore.Workers;
import org.pelorus.trajectory.database.Database;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The tokens in memory, read anew each second. So a request costs no statement, and logins outlast the database. */
public final class Keyring implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Keyring.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final Database database;
    private final Workers workers = new Workers();
    private volatile Map<String, Tokens.Token> known = Map.of();

    public Keyring(Database database) {
        this.database = database;
    }

    public void start() throws SQLException {
        reload();
        workers.repeat("tokens", PAUSE, () -> {
            try {
                reload();
            } catch (SQLException e) {
                LOG.debug("The tokens stay as they were last read.", e);
            }
            return PAUSE;
        });
    }

    public synchronized void reload() throws SQLException {
        try (Connection connection = database.probes().getConnection()) {
            known = Tokens.all(connection);
        }
    }

    public boolean isEmpty() {
        return known.values().stream().noneMatch(Tokens.Token::isValid);
    }

    /** Whether it has the form of ours, and so is no token of an identity provider. */
    public static boolean isOurs(String token) {
        return token.startsWith(Tokens.PREFIX);
    }

    /** Empty for one that is unknown, revoked or expired. */
    public Optional<Caller> find(String token) throws SQLException {
        String digest = Tokens.digest(token);
        if (!known.containsKey(digest) && isStored(digest)) {
            reload();
        }
        return valid(digest)
                .map(found -> new Caller(
                        "token:" + found.name(),
                        found.roles().stream()
                                .flatMap(role -> Role.find(role).stream())
                                .collect(Collectors.toSet()),
                        () -> valid(digest).isPresent()));
    }

    private boolean isStored(String digest) throws SQLException {
        try (Connection connection = database.requests().getConnection()) {
            return Tokens.withDigest(digest, connection).isPresent();
        }
    }

    private Optional<Tokens.Token> valid(String digest) {
        return Optional.ofNullable(known.get(digest)).filter(Tokens.Token::isValid);
    }

    @Override
    public void close() {
        workers.close();
    }
}
