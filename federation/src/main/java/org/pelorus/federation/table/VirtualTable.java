package org.pelorus.federation.table;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.remote.AllowedServices;
import org.pelorus.federation.remote.Download;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.trajectory.database.AdvisoryLock;
import org.pelorus.trajectory.database.Database;
import org.postgresql.util.PSQLException;

/** Keeps one table fresh. All queries that need it while it is being fetched wait for that one fetch. */
final class VirtualTable {

    /** While stale rows are served, a source that has failed is left alone for so long, or for its cache window. */
    private static final Duration RESPITE = Duration.ofSeconds(30);

    private record Failed(QueryFailure failure, long nanos) {}

    private final TableSpec spec;
    private final AllowedServices allowed;
    private final Database database;
    private final TableCache cache;
    private @Nullable FutureTask<Boolean> fetch;
    private volatile @Nullable Failed failed;

    VirtualTable(TableSpec spec, AllowedServices allowed, Database database) throws SQLException, IOException {
        this.spec = spec;
        this.allowed = allowed;
        this.database = database;
        this.cache = new TableCache(spec);
        try (Connection connection = database.owner().getConnection()) {
            cache.create(connection);
        }
    }

    /** Begins to fetch it unless it is fresh, and gives what waits for that. The wait gives a note where the rows are stale. */
    QueryFailure.Work<Optional<String>> need(Cancellation cancellation) throws QueryFailure {
        TableCache.Fetched last = fetched();
        if (isFresh(last)) {
            return Optional::empty;
        }
        Failed lately = failed;
        if (lately != null
                && mayServe(last)
                && System.nanoTime() - lately.nanos
                        < Math.min(RESPITE.toNanos(), spec.cache().toNanos())) {
            return () -> stale(last, lately.failure);
        }
        Future<Boolean> running = start();
        return () -> {
            try {
                Download.await(spec.name(), running, cancellation);
                return Optional.empty();
            } catch (QueryFailure e) {
                if (cancellation.isStopped()) {
                    throw e;
                }
                return stale(last, e);
            }
        };
    }

    private boolean isFresh(TableCache.@Nullable Fetched last) {
        return last != null && last.age().compareTo(spec.cache()) < 0;
    }

    private boolean mayServe(TableCache.@Nullable Fetched last) {
        return last != null && last.age().compareTo(spec.cache().plus(spec.stale())) < 0;
    }

    private Optional<String> stale(TableCache.@Nullable Fetched last, QueryFailure failure) throws QueryFailure {
        if (last == null || !mayServe(last)) {
            throw failure;
        }
        return Optional.of("The table %s is stale: it was fetched at %s. %s"
                .formatted(spec.name(), last.at().truncatedTo(ChronoUnit.SECONDS), failure.getMessage()));
    }

    private TableCache.@Nullable Fetched fetched() throws QueryFailure {
        try (Connection connection = database.requests().getConnection()) {
            return cache.fetched(connection);
        } catch (SQLException e) {
            throw new QueryFailure(QueryFailure.Kind.UNAVAILABLE, "The database cannot answer: " + e.getMessage(), e);
        }
    }

    /** On a thread of its own, so that the query which began it can end without the others. */
    private synchronized Future<Boolean> start() {
        if (fetch == null || fetch.isDone()) {
            fetch = new FutureTask<>(this::refresh);
            Thread thread = new Thread(fetch, "table " + spec.name());
            thread.setDaemon(true);
            thread.start();
        }
        return fetch;
    }

    /** False where another process has just done it. */
    private boolean refresh() throws SQLException, QueryFailure {
        boolean due;
        try (Connection connection = database.owner().getConnection();
                AdvisoryLock.Hold alone = cache.lock().hold(connection);
                Cancellation never = new Cancellation(Duration.ofDays(1))) {
            due = !isFresh(cache.fetched(connection));
            if (due) {
                store(new Download(spec.name(), spec.terms(), allowed, never), connection);
            }
            failed = null;
        } catch (QueryFailure e) {
            failed = new Failed(e, System.nanoTime());
            throw e;
        }
        database.awaitReplica();
        return due;
    }

    private void store(Download download, Connection connection) throws QueryFailure, SQLException {
        try {
            cache.replace(new Fetch(spec, download).rows(), connection);
        } catch (PSQLException e) {
            if (e.getServerErrorMessage() == null
                    || !String.valueOf(e.getSQLState()).startsWith("23")) {
                throw e;
            }
            throw download.failure("has rows that do not fit its key: "
                    + e.getServerErrorMessage().getDetail());
        }
    }
}
