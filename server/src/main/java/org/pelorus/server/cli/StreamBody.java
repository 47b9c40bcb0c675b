package org.pelorus.server.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A request's body that is sent as it is read. The JDK's own reads ahead on the thread that sends, so the last lines of
 * a live pipe would wait for the next.
 */
record StreamBody(InputStream in) implements Flow.Publisher<ByteBuffer> {
    private static final int CHUNK = 1 << 16;
    private static final int CHUNKS_AHEAD = 4;

    @Override
    public void subscribe(Flow.Subscriber<? super ByteBuffer> subscriber) {
        Executor delivery =
                new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), StreamBody::daemon);
        SubmissionPublisher<ByteBuffer> chunks = new SubmissionPublisher<>(delivery, CHUNKS_AHEAD);
        chunks.subscribe(subscriber);
        daemon(() -> pump(chunks)).start();
    }

    private void pump(SubmissionPublisher<ByteBuffer> chunks) {
        byte[] buffer = new byte[CHUNK];
        try {
            for (int count = in.read(buffer); count >= 0 && chunks.hasSubscribers(); count = in.read(buffer)) {
                chunks.submit(ByteBuffer.wrap(Arrays.copyOf(buffer, count)));
            }
            chunks.close();
        } catch (IOException e) {
            chunks.closeExceptionally(e);
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "upload");
        thread.setDaemon(true);
        return thread;
    }
}
