package org.pelorus.ingest.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;

/**
 * The way to a Kafka cluster.
 *
 * @param address {@code host:port}, or several with commas
 * @param properties for every client, such as those of TLS and SASL. They may hold secrets
 */
public record Brokers(String address, Map<String, String> properties) {
    public static Brokers at(String address) {
        return new Brokers(address, Map.of());
    }

    /** What every client starts from. */
    public Map<String, Object> clientSettings() {
        Map<String, Object> settings = new HashMap<>(properties);
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, address);
        settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        return settings;
    }

    @Override
    public String toString() {
        return address;
    }
}
