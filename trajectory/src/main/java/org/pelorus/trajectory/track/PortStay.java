package org.pelorus.trajectory.track;

import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.port.PortIndex;
import org.pelorus.trajectory.threshold.Thresholds;
import org.pelorus.trajectory.threshold.TrackThreshold;

/** Joins a vessel's stops in one port into a call, across shifts of berth and across silences. */
final class PortStay {
    private @Nullable Long port;
    private long start;
    private long end;

    /** Ends the call where the vessel has left. */
    void check(TrackPoint fix, long silence, PortIndex ports, Thresholds limits, Movement out) {
        if (port != null
                && (silence > limits.millis(TrackThreshold.PORT_END_SILENCE)
                        || !ports.isNear(port, fix, limits.of(TrackThreshold.PORT_END_MARGIN)))) {
            close(out);
        }
    }

    void stopAt(long stopPort, Stretch stop, Movement out) {
        if (port != null && port != stopPort) {
            close(out);
        }
        if (port == null) {
            port = stopPort;
            start = stop.start();
        }
        end = stop.end();
    }

    private void close(Movement out) {
        report(out.now, out);
        port = null;
        start = 0;
        end = 0;
    }

    void report(long settled, Movement out) {
        if (port != null) {
            out.portCalls.add(new Movement.PortCall(out.mmsi, port, start, end, settled));
        }
    }
}
