package org.pelorus.ingest.feed;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.pelorus.ingest.format.Tally;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.report.ReportSink;
import org.pelorus.ingest.text.UnreadableInput;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One attempt of a {@link Source}: what it has open, and the way from its bytes to the feed's sink. */
final class Session implements Closeable {
    static final Duration CONNECTING_TIME = Duration.ofSeconds(15);

    private static final Logger LOG = LoggerFactory.getLogger(Session.class);

    private final FeedSpec spec;
    private final FeedMeter meter;
    private final ReportSink sink;
    private final Set<AutoCloseable> open = ConcurrentHashMap.newKeySet();
    private final Set<Thread> readers = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    Session(FeedSpec spec, FeedMeter meter, ReportSink sink) {
        this.spec = spec;
        this.meter = meter;
        this.sink = sink;
    }

    FeedSpec spec() {
        return spec;
    }

    FeedMeter meter() {
        return meter;
    }

    InetSocketAddress socketAddress() {
        return new InetSocketAddress(spec.address().getHost(), spec.address().getPort());
    }

    <T extends AutoCloseable> T keep(T resource) {
        open.add(resource);
        if (closed) {
            close();
        }
        return resource;
    }

    /** Reads a connection's bytes to their end, and throws what ended them. A sink that blocks holds the sender up. */
    void read(InputStream bytes, InstantSource arrivals, boolean endsCleanly) throws IOException {
        Interruptible text = new Interruptible(bytes, endsCleanly, meter::noteFirstWords);
        try {
            new AisInput(spec.options().live(arrivals), sink, new Tally()).readPossiblyQuiet(spec.name(), text);
        } catch (UnreadableInput e) {
            text.rethrow();
            if (!text.isEmpty()) {
                throw new IOException("what it sends cannot be read: " + e.getMessage(), e);
            }
        }
        text.rethrow();
    }

    /** For a listener: reads one sender on a thread of its own, so that senders' fragments never mix. */
    void readAside(String sender, InputStream bytes, InstantSource arrivals, Runnable atEnd) {
        keep(bytes);
        Thread reader = new Thread(
                () -> {
                    try (bytes) {
                        read(bytes, arrivals, false);
                    } catch (SocketTimeoutException idle) {
                        LOG.debug("{} has fallen silent.", sender, idle);
                    } catch (IOException | RuntimeException e) {
                        meter.complain(sender + ": " + e.getMessage());
                    } finally {
                        open.remove(bytes);
                        atEnd.run();
                        readers.remove(Thread.currentThread());
                    }
                },
                "feed-" + sender);
        reader.setDaemon(true);
        readers.add(reader);
        reader.start();
    }

    int senders() {
        return readers.size();
    }

    void flush() throws IOException {
        sink.flush();
    }

    /** Waits for the readers of a listener to pass on what they hold. */
    void awaitReaders() throws InterruptedException {
        for (Thread reader : readers) {
            reader.join();
        }
    }

    @Override
    public void close() {
        closed = true;
        for (AutoCloseable resource : open) {
            try {
                resource.close();
            } catch (Exception e) {
                LOG.debug("A connection of {} did not close cleanly.", spec, e);
            }
        }
        open.clear();
    }
}
