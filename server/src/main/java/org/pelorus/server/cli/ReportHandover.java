package org.pelorus.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

/** Prints reports from another thread, in order, so that reading and writing each have a processor. */
final class ReportHandover implements ReportSink, Closeable {
    /** Two such batches are still small enough to stay in the processors' caches. */
    private static final int BATCH = 2_048;

    private final OutputStream out;
    private final ExecutorService writer = Executors.newSingleThreadExecutor(task -> new Thread(task, "handover"));
    private List<Report> batch = new ArrayList<>(BATCH);
    private Future<?> writing = CompletableFuture.completedFuture(true);

    ReportHandover(OutputStream out) {
        this.out = out;
    }

    @Override
    public void accept(Report report) throws IOException {
        batch.add(report);
        if (batch.size() == BATCH) {
            handOver();
        }
    }

    @Override
    public void reject(Rejection rejection) {}

    private void handOver() throws IOException {
        awaitWriter();
        List<Report> full = batch;
        batch = new ArrayList<>(BATCH);
        writing = writer.submit(() -> {
            try (JsonLines lines = new JsonLines(out, false, false)) {
                for (Report report : full) {
                    lines.accept(report);
                }
            }
            return true;
        });
    }

    private void awaitWriter() throws IOException {
        try {
            writing.get();
        } catch (ExecutionException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("The writing was interrupted.");
        }
    }

    @Override
    public void close() throws IOException {
        try {
            handOver();
            awaitWriter();
        } finally {
            writer.shutdown();
        }
    }
}
