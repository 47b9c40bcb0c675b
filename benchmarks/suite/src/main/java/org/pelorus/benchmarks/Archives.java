package org.pelorus.benchmarks;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The loaded services that queries are put to. Each is made when it is first wanted. */
final class Archives implements AutoCloseable {
    static final Traffic FLEET = new Traffic(2_000, 4);
    private static final long SMALL = 1_000_000;

    /** @param until where its simulated traffic ends */
    record Archive(Instance service, Constants constants, Instant until) {}

    private interface Loading {
        void into(Instance service) throws Exception;
    }

    private final Bench bench;
    private final Map<String, Archive> running = new HashMap<>();

    Archives(Bench bench) {
        this.bench = bench;
    }

    Archive small() throws Exception {
        return simulated("small", SMALL);
    }

    /** It begins as the small one does, and goes on for ten times as long. */
    Archive large() throws Exception {
        return simulated("large", 10 * SMALL);
    }

    Archive real() throws Exception {
        return archive("real", Instant.EPOCH, service -> {
            for (String zones : List.of("natura2000", "shipping_lanes", "windfarms")) {
                service.command("import", "zones", bench.real("zones/derived_de_" + zones + ".geojson"));
            }
            service.command("import", "geonames", bench.real("places/NL.txt"));
            service.command("ingest", bench.real("ais/derived_northsea_2022-11-01_1h.csv.gz"));
        });
    }

    private Archive simulated(String name, long positions) throws Exception {
        Traffic.Recording recording = FLEET.write(bench, Traffic.START, bench.scaled(positions));
        return archive(name, recording.until(), service -> {
            FLEET.furnish(service, bench);
            service.command("ingest", recording.file());
        });
    }

    private Archive archive(String name, Instant until, Loading loading) throws Exception {
        Archive archive = running.get(name);
        if (archive == null) {
            Instance service = new Instance(bench, name);
            if (service.number("SELECT count(*) FROM vessel") == 0) {
                Bench.say("Loading the " + name + " archive ...");
                loading.into(service);
            }
            // What PostgreSQL would do by itself in the next minutes, and so during the measurements.
            service.execute("VACUUM ANALYZE");
            service.execute("CHECKPOINT");
            archive = new Archive(service, Constants.of(service), until);
            running.put(name, archive);
        }
        return archive;
    }

    /** Once they have been added to, they are of no use to another run. */
    void discard() throws IOException, SQLException {
        close();
        for (String name : running.keySet()) {
            Bench.delete(bench.work().resolve(name));
        }
        running.clear();
    }

    @Override
    public void close() throws SQLException {
        for (Archive archive : running.values()) {
            archive.service().close();
        }
    }
}
