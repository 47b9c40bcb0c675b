package org.pelorus.server.service;

import java.util.List;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.trajectory.threshold.Thresholds;

/**
 * How alerts are found and where they go.
 *
 * @param topic the Kafka topic of their events
 */
public record AlertSettings(Thresholds thresholds, String topic, List<WebhookSpec> webhooks) {
    public static final String DEFAULT_TOPIC = "pelorus.alerts";
}
