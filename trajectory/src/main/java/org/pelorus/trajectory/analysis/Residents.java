package org.pelorus.trajectory.analysis;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The vessels whose analysis one writer has in memory, and those whose growing rows it owes the database. All of it
 * can be rebuilt from what is stored, so it may be dropped at any time. For one thread.
 */
public final class Residents {

    /** A vessel at anchor reports every three minutes. */
    private static final Duration STAY = Duration.ofSeconds(200);

    /** A writer is busy while it gets more vessels than this a second, counted once for each batch. */
    private static final double VESSELS_A_SECOND = 1_000;

    private static final double BURST = 2 * VESSELS_A_SECOND;
    private static final int SETTLED_AT_A_TIME = 200;

    private final int capacity;
    private final LongSupplier nanos;

    /** The longest silent first. */
    private final Map<Integer, Resident> residents = new LinkedHashMap<>();

    private final Set<Integer> owed = new LinkedHashSet<>();
    private double load;
    private long loadAt;

    /** The clock is like {@link System#nanoTime}. */
    public Residents(int capacity, LongSupplier nanos) {
        this.capacity = capacity;
        this.nanos = nanos;
        this.loadAt = nanos.getAsLong();
    }

    public static Residents none() {
        return new Residents(0, System::nanoTime);
    }

    public int size() {
        return residents.size();
    }

    /** Forgets all, and takes on what any writer has left owing of the given vessels. */
    public void takeOver(IntPredicate vessels, Connection connection) throws SQLException {
        residents.clear();
        owed.clear();
        Head.allBehind(connection).stream().filter(vessels::test).forEach(owed::add);
    }

    /** Lets the silent go, and gives some of the vessels whose rows should be written now. */
    public Set<Integer> due() {
        long now = nanos.getAsLong();
        dropWhile(resident -> now - resident.heardNanos() > STAY.toNanos());
        boolean atLeisure = load() + SETTLED_AT_A_TIME <= BURST;
        return owed.stream()
                .filter(mmsi -> atLeisure || !residents.containsKey(mmsi))
                .limit(SETTLED_AT_A_TIME)
                .collect(Collectors.toSet());
    }

    /** Their rows are then written with their next fixes. */
    public void writeOff(Set<Integer> vessels) {
        owed.removeAll(vessels);
    }

    /** Counts a transaction's vessels, and tells whether the writer is busy. */
    boolean isBusyWith(int vessels) {
        load = Math.min(2 * BURST, load() + vessels);
        return load > BURST;
    }

    private double load() {
        long now = nanos.getAsLong();
        load = Math.max(0, load - VESSELS_A_SECOND * (now - loadAt) / 1e9);
        loadAt = now;
        return load;
    }

    @Nullable
    Resident peek(int mmsi) {
        return residents.get(mmsi);
    }

    /** Only a commit brings it back, so what a failed transaction has done to it is lost with that. */
    @Nullable
    Resident take(int mmsi) {
        return residents.remove(mmsi);
    }

    void keep(int mmsi, VesselRun.Paused run, Trail trail, boolean classed, long storedBy) {
        residents.put(mmsi, new Resident(run, trail, classed, storedBy, nanos.getAsLong()));
        if (residents.size() > capacity) {
            dropWhile(resident -> residents.size() > capacity);
        }
    }

    void setOwed(int mmsi, boolean isOwed) {
        if (isOwed) {
            owed.add(mmsi);
        } else {
            owed.remove(mmsi);
        }
    }

    private void dropWhile(Predicate<Resident> test) {
        Iterator<Resident> longestSilent = residents.values().iterator();
        while (longestSilent.hasNext() && test.test(longestSilent.next())) {
            longestSilent.remove();
        }
    }
}
