package org.pelorus.server.http;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.upload.Whereabouts;

/** The last file with positions that this process has taken, so that a map can go to its place and time. */
@Singleton
final class LastFile {
    private volatile @Nullable Map<String, Object> description;

    void note(String name, @Nullable Whereabouts whereabouts) {
        if (whereabouts != null) {
            description = Json.object(
                    "name", name,
                    "storedAt", Instant.now().truncatedTo(ChronoUnit.MILLIS),
                    "bbox", whereabouts.box().edges(),
                    "from", whereabouts.span().start(),
                    "busiest", whereabouts.busiest(),
                    "to", whereabouts.span().end());
        }
    }

    @Nullable
    Map<String, Object> description() {
        return description;
    }
}
