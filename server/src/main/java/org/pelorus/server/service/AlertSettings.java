package org.pelorus.server.service;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.trajectory.threshold.Thresholds;

/**
 * How alerts are found and where they go.
 *
 * @param topic the Kafka topic of their events
 * @param detectionTopic the one from which detections are read; null for the one that goes with the topic of reports
 */
public record AlertSettings(
        Thresholds thresholds,
        String topic,
        List<WebhookSpec> webhooks,
        @Nullable String detectionTopic) {
    public static final String DEFAULT_TOPIC = "pelorus.alerts";
}
