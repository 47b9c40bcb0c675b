package org.pelorus.trajectory.upload;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.format.ReadOptions;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.input.Pacer;
import org.pelorus.ingest.kafka.Publication;
import org.pelorus.ingest.kafka.ReportPublisher;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;
import org.pelorus.ingest.text.UnreadableInput;
import org.pelorus.trajectory.chore.Chores;
import org.pelorus.trajectory.consumer.StorageProgress;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.earth.Span;
import org.pelorus.trajectory.store.PositionCounts;

/** Stores files. Any number may run at once. */
public final class Uploads {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final long SLOWEST_FILE_FIXES_PER_MILLI = 1;

    private final ReportPublisher publisher;
    private final StorageProgress progress;
    private final Chores chores;
    private final SecureRandom ids = new SecureRandom();

    public Uploads(ReportPublisher publisher, StorageProgress progress, Chores chores) {
        this.publisher = publisher;
        this.progress = progress;
        this.chores = chores;
    }

    /**
     * Returns once all that is readable in the stream is stored and analysed.
     *
     * @param speed a multiple of real time, or infinity
     * @param abandoned whether nobody waits for it any more, which ends it
     * @throws UnreadableInput where it cannot be read, or not to its end; what came before the fault is stored
     */
    public UploadSummary store(
            String source, InputStream bytes, ReadOptions options, double speed, BooleanSupplier abandoned)
            throws IOException {
        long upload = ids.nextLong() | 1;
        Publication publication = publisher.begin(upload);
        VesselCounter vessels = new VesselCounter(publication, abandoned);
        Tally tally = new Tally();
        // A file may be sorted by vessel. Until all of it is in, vessels would seem silent and pairs would be missed.
        chores.hold(upload, () -> Double.isInfinite(speed) && vessels.outrunsTheClock());
        try {
            new AisInput(options, Double.isInfinite(speed) ? vessels : new Pacer(vessels, speed), tally)
                    .read(source, bytes);
            PositionCounts counts = await(upload, publication);
            long missing = vessels.fixes.sum() - counts.stored() - counts.duplicates();
            if (missing > 0) {
                throw new PartlyStored(missing, counts);
            }
            return new UploadSummary(tally, vessels.located.size(), counts, vessels.whereabouts());
        } catch (UnreadableInput e) {
            PositionCounts before = await(upload, publication);
            throw before.stored() == 0
                    ? e
                    : new UnreadableInput(
                            "%s; what came before that is stored (new positions: %s)"
                                    .formatted(e.getMessage(), before.stored()),
                            e);
        } finally {
            chores.release(upload);
        }
    }

    /** Returns once Kafka has a part of a live stream, and gives the number of its positions. */
    public long pass(String source, InputStream bytes) throws IOException {
        Publication publication = publisher.begin(TopicRecord.NO_UPLOAD);
        VesselCounter vessels = new VesselCounter(publication, () -> false);
        new AisInput(ReadOptions.DEFAULTS, vessels, new Tally()).read(source, bytes);
        publication.flush();
        return vessels.fixes.sum();
    }

    /** Returns once Kafka has records that were read elsewhere. */
    public void forward(List<TopicRecord> records) throws IOException {
        if (records.isEmpty()) {
            return;
        }
        Publication publication = publisher.begin(TopicRecord.NO_UPLOAD);
        for (TopicRecord record : records) {
            if (record instanceof TopicRecord.Reported reported) {
                publication.accept(reported.report());
            } else if (record instanceof TopicRecord.Rejected rejected) {
                publication.reject(rejected.rejection());
            }
        }
        publication.flush();
    }

    private PositionCounts await(long upload, Publication publication) throws IOException {
        try {
            PositionCounts counts = progress.awaitUpload(upload, publication.finish(), PATIENCE);
            chores.settle(upload);
            return counts;
        } catch (SQLException | TimeoutException e) {
            throw new NotStored(String.valueOf(e.getMessage()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new NotStored("the service is stopping", e);
        }
    }

    private static final class VesselCounter implements ReportSink {
        private final ReportSink next;
        private final BooleanSupplier abandoned;
        private final Set<Integer> located = new HashSet<>();
        private final long startedAt = System.currentTimeMillis();
        private final LongAccumulator earliest = new LongAccumulator(Math::min, Span.LAST);
        private final LongAccumulator latest = new LongAccumulator(Math::max, 0);
        private final LongAdder fixes = new LongAdder();
        private final Whereabouts.Survey survey = new Whereabouts.Survey();

        VesselCounter(ReportSink next, BooleanSupplier abandoned) {
            this.next = next;
            this.abandoned = abandoned;
        }

        @Override
        public void accept(Report report) throws IOException {
            if (abandoned.getAsBoolean()) {
                throw new InterruptedIOException("The upload was abandoned.");
            }
            if (report.kind().isVessel() && report.fix() != null) {
                located.add(report.mmsi());
                earliest.accumulate(requireNonNull(report.time()).toEpochMilli());
                latest.accumulate(report.time().toEpochMilli());
                fixes.increment();
                survey.add(
                        report.time().toEpochMilli(),
                        report.fix().lon(),
                        report.fix().lat());
            }
            next.accept(report);
        }

        @Nullable
        Whereabouts whereabouts() {
            return survey.over(new Span(earliest.get(), latest.get()));
        }

        /** Tells a file from a live feed that comes through a pipe. */
        boolean outrunsTheClock() {
            long elapsed = System.currentTimeMillis() - startedAt;
            return latest.get() - earliest.get() > elapsed + Grid.SLICE_MILLIS
                    && fixes.sum() > elapsed * SLOWEST_FILE_FIXES_PER_MILLI;
        }

        @Override
        public void reject(Rejection rejection) throws IOException {
            next.reject(rejection);
        }
    }
}
