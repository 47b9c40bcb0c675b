package org.pelorus.ingest.feed;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Messages that one thread delivers, as a stream that another reads. It knows when the one being read arrived. */
final class Inbox extends InputStream implements InstantSource {
    private static final int MESSAGE_OVERHEAD = 100;

    private record Message(ByteArrayInputStream bytes, Instant arrival, int weight) {}

    private final BlockingQueue<Message> waiting = new LinkedBlockingQueue<>();
    private final Semaphore room;
    private final int capacity;
    private final Duration silence;
    private volatile Message current = new Message(new ByteArrayInputStream(new byte[0]), Instant.now(), 0);
    private volatile boolean ended;
    private volatile @Nullable IOException failure;

    /** A read fails after the silence. */
    Inbox(int capacityBytes, Duration silence) {
        this.room = new Semaphore(capacityBytes);
        this.capacity = capacityBytes;
        this.silence = silence;
    }

    /** Waits for room, which holds the sender up. */
    void put(byte[] bytes) {
        room.acquireUninterruptibly(weigh(bytes));
        add(bytes);
    }

    /** False where there is no room, or nobody reads any more. */
    boolean offer(byte[] bytes) {
        return !ended && room.tryAcquire(weigh(bytes)) && add(bytes);
    }

    private boolean add(byte[] bytes) {
        return waiting.add(new Message(new ByteArrayInputStream(bytes), Instant.now(), weigh(bytes)));
    }

    private int weigh(byte[] bytes) {
        return Math.min(bytes.length + MESSAGE_OVERHEAD, capacity);
    }

    /** The reader gets what is waiting, and then this failure, or the end. */
    synchronized void end(@Nullable IOException cause) {
        if (!ended) {
            failure = cause;
            ended = true;
            room.release(Integer.MAX_VALUE / 2);
            add(new byte[0]);
        }
    }

    /** Messages that were delivered and never read. */
    long unread() {
        return waiting.stream().filter(message -> message.bytes.available() > 0).count();
    }

    @Override
    public int read() throws IOException {
        return advance() ? current.bytes.read() : -1;
    }

    /** Never more than the rest of one message. */
    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        return advance() ? current.bytes.read(buffer, offset, length) : -1;
    }

    private boolean advance() throws IOException {
        while (current.bytes.available() == 0) {
            if (ended && waiting.isEmpty()) {
                if (failure != null) {
                    throw failure;
                }
                return false;
            }
            try {
                Message next = waiting.poll(silence.toMillis(), TimeUnit.MILLISECONDS);
                if (next == null) {
                    throw new SocketTimeoutException();
                }
                room.release(next.weight);
                current = next;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
        return true;
    }

    @Override
    public Instant instant() {
        return current.arrival;
    }

    @Override
    public void close() {
        end(null);
    }
}
