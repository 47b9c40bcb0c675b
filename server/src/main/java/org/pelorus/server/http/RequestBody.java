package org.pelorus.server.http;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** The body of a request, up to a limit. */
final class RequestBody extends ProxyInputStream {
    static final class TooLarge extends IOException {
        TooLarge(String refusal) {
            super(refusal);
        }
    }

    private final String refusal;
    private long allowed;

    RequestBody(InputStream bytes, long largestBytes, String refusal) {
        super(bytes);
        this.allowed = largestBytes;
        this.refusal = refusal;
    }

    @Override
    protected void afterRead(int count) throws TooLarge {
        allowed -= Math.max(count, 0);
        if (allowed < 0) {
            throw new TooLarge(refusal);
        }
    }
}
