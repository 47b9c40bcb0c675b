package org.pelorus.server.cli;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.pelorus.ingest.feed.Feed;
import org.pelorus.ingest.feed.FeedSpec;
import org.pelorus.ingest.feed.FeedStatus;
import org.pelorus.ingest.feed.RelayBatch;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.kafka.RecordCodec;
import org.pelorus.ingest.kafka.TopicRecord;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.ReportSink;

/**
 * Runs a feed here, where its receiver is, and forwards its reports and its state to the service. While the service
 * does not take them they wait, and the feed is held up. A batch may be sent twice, which stores nothing twice.
 */
final class FeedRelay implements ReportSink, AutoCloseable {
    private static final int QUEUE = 100_000;
    private static final int LARGEST_BATCH_CHARS = 2 << 20;
    private static final long BEAT_MILLIS = 1_000;
    private static final Duration ANSWERING_TIME = Duration.ofMinutes(3);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

    private final Client client;
    private final Terminal terminal;
    private final BlockingQueue<String> waiting = new ArrayBlockingQueue<>(QUEUE);
    private final AtomicLong undelivered = new AtomicLong();
    private final Thread sender = new Thread(this::forward, "relay");
    private final Feed feed;
    private volatile boolean closing;
    private String lastSaid = "";

    FeedRelay(FeedSpec spec, Client client, Terminal terminal) {
        this.client = client;
        this.terminal = terminal;
        this.feed = Feed.start(spec, this);
        sender.setDaemon(true);
        sender.start();
    }

    @Override
    public void accept(Report report) throws IOException {
        if (!report.isEmpty()) {
            enqueue(RecordCodec.encode(report, TopicRecord.NO_UPLOAD));
        }
    }

    @Override
    public void reject(Rejection rejection) throws IOException {
        enqueue(RecordCodec.encode(rejection));
    }

    @Override
    public void flush() throws IOException {
        try {
            while (undelivered.get() > 0) {
                Thread.sleep(10);
            }
        } catch (InterruptedException e) {
            throw stopped();
        }
    }

    private void enqueue(byte[] record) throws IOException {
        try {
            undelivered.incrementAndGet();
            waiting.put(RelayBatch.encode(record));
        } catch (InterruptedException e) {
            throw stopped();
        }
    }

    private static IOException stopped() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("The feed was stopped.");
    }

    private void forward() {
        List<String> batch = new ArrayList<>();
        try {
            while (true) {
                boolean last = closing;
                if (batch.isEmpty()) {
                    fill(batch);
                }
                if (!send(batch)) {
                    Thread.sleep(BEAT_MILLIS);
                } else if (undelivered.addAndGet(-batch.size()) == 0 && last) {
                    return;
                } else {
                    batch.clear();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void fill(List<String> batch) throws InterruptedException {
        String record = waiting.poll(closing ? 0 : BEAT_MILLIS, TimeUnit.MILLISECONDS);
        for (int chars = 0; record != null; record = chars < LARGEST_BATCH_CHARS ? waiting.poll() : null) {
            batch.add(record);
            chars += record.length();
        }
    }

    private boolean send(List<String> batch) {
        FeedStatus status = feed.status();
        try {
            client.json(client.request("/api/feeds/relay", Map.of())
                    .timeout(ANSWERING_TIME)
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(
                            Client.JSON.writeValueAsBytes(new RelayBatch(status, batch)))));
            if (!status.state().equals("connecting") && !status.state().equals(FeedStatus.STOPPED)) {
                sayOnce(status.name() + ": " + (status.state().equals("waiting") ? "connected" : status.state())
                        + (status.error() == null ? "" : " (" + status.error() + ")"));
            }
            return true;
        } catch (IOException e) {
            sayOnce(status.name() + ": its reports wait. " + e.getMessage());
            return false;
        }
    }

    private void sayOnce(String line) {
        if (!line.equals(lastSaid)) {
            terminal.say(line);
            lastSaid = line;
        }
    }

    /** Stops the feed, and fails if the service does not take the rest of its reports in time. */
    @Override
    public void close() throws IOException {
        feed.close();
        closing = true;
        try {
            sender.join(CLOSING_TIME.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        sender.interrupt();
        FeedStatus status = feed.status();
        terminal.say("%s: stopped after %s%s."
                .formatted(
                        status.name(),
                        Terminal.count(status.reports(), "report"),
                        status.rejected().isEmpty() ? "" : "; rejected " + Tally.describe(status.rejected())));
        if (undelivered.get() > 0) {
            throw new IOException("%s of %s did not reach the service."
                    .formatted(Terminal.count(undelivered.get(), "report"), status.name()));
        }
    }
}
