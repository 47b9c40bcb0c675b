package org.pelorus.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.core.io.buffer.ByteArrayBufferFactory;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.body.ByteBodyFactory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import reactor.core.publisher.Sinks;

/**
 * The body of a response, written at the client's pace.
 *
 * <p>Nothing is sent until the first chunk is full, so that an early failure can still be answered with its own
 * status. A later one breaks the connection before the last chunk: a client never takes part of an
 * answer for the whole.
 */
final class ResponseBody extends OutputStream {
    private static final int CHUNK = 1 << 16;
    private static final long CHECK_MILLIS = 100;
    private static final ByteBodyFactory BODIES = ByteBodyFactory.createDefault(ByteArrayBufferFactory.INSTANCE);

    private final MutableHttpResponse<?> head;
    private final CompletableFuture<HttpResponse<?>> response;
    private final BooleanSupplier stopped;
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
    private final Sinks.Many<byte[]> chunks = Sinks.many().unicast().onBackpressureBuffer();
    private final Semaphore room = new Semaphore(2);

    ResponseBody(MutableHttpResponse<?> head, CompletableFuture<HttpResponse<?>> response, BooleanSupplier stopped) {
        this.head = head;
        this.response = response;
        this.stopped = stopped;
    }

    @Override
    public void write(int oneByte) throws IOException {
        write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        pending.write(bytes, offset, length);
        if (pending.size() >= CHUNK) {
            send();
        }
    }

    /** Keeps it for the end, however long it is. */
    void hold(byte[] bytes) {
        pending.writeBytes(bytes);
    }

    /** Without waiting for a chunk to fill. */
    void sendNow(String text) throws IOException {
        pending.write(text.getBytes(UTF_8));
        send();
    }

    /** To be changed only before the body is under way. */
    MutableHttpResponse<?> head() {
        return head;
    }

    boolean isUnderWay() {
        return response.isDone();
    }

    void finish() throws IOException {
        if (isUnderWay()) {
            send();
            chunks.tryEmitComplete();
        } else {
            response.complete(head.body(pending.toByteArray()));
        }
    }

    void abort(Throwable failure) {
        chunks.tryEmitError(failure);
    }

    private void send() throws IOException {
        if (!isUnderWay()) {
            // As a ByteBody: Micronaut would make a JSON array of the chunks of a bare publisher.
            response.complete(head.body(BODIES.adapt(
                    chunks.asFlux().doOnNext(taken -> room.release()).map(BODIES.readBufferFactory()::adapt))));
        }
        try {
            while (!room.tryAcquire(CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
                if (stopped.getAsBoolean()) {
                    throw new IOException("The client does not read the answer.");
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        if (chunks.tryEmitNext(pending.toByteArray()).isFailure()) {
            throw new IOException("The client has left.");
        }
        pending.reset();
    }
}
