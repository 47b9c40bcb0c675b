package org.pelorus.server.cli;

import static org.pelorus.server.cli.SettingSources.SETTING;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.delivery.WebhookSpec;
import org.pelorus.alerts.log.AlertThreshold;
import org.pelorus.federation.remote.Address;
import org.pelorus.server.service.AlertSettings;
import org.pelorus.trajectory.threshold.Thresholds;
import picocli.CommandLine.Option;

/** The settings of detection and delivery. */
final class AlertOptions {
    private static final Pattern LINK_LOCAL = Pattern.compile("(?i)169\\.254\\..*|\\[fe[89ab].*");

    @Option(
            names = "--preset",
            descriptionKey = SETTING,
            description = "The thresholds for coastal or for satellite reception. Default: coastal.")
    private Thresholds.Preset preset = Thresholds.Preset.COASTAL;

    @Option(
            names = "--threshold",
            descriptionKey = SETTING,
            paramLabel = "NAME=VALUE",
            split = "[\\s,]+",
            splitSynopsisLabel = ",",
            description =
                    "One of the preset's, changed; docs/thresholds.md lists them. In the file they go under thresholds.")
    private Map<String, String> thresholds = new LinkedHashMap<>();

    @Option(
            names = "--alert-topic",
            descriptionKey = SETTING,
            paramLabel = "TOPIC",
            description = "The topic of alerts. Default: " + AlertSettings.DEFAULT_TOPIC + ".")
    private String topic = AlertSettings.DEFAULT_TOPIC;

    @Option(
            names = "--detection-topic",
            descriptionKey = SETTING,
            paramLabel = "TOPIC",
            description =
                    "The topic from which detections are read. Default: pelorus.detections, or named after --topic.")
    private @Nullable String detectionTopic;

    @Option(
            names = "--webhook",
            descriptionKey = SETTING,
            paramLabel = "URL",
            split = "\\s+",
            splitSynopsisLabel = " ",
            description = "Where to post alerts. The file's list under webhooks takes filters too.")
    private List<String> webhookAddresses = new ArrayList<>();

    @Option(
            names = "--webhook-secret",
            descriptionKey = SETTING,
            paramLabel = "SECRET",
            description = "Signs the webhooks that have no secret of their own.")
    private @Nullable String secret;

    @Option(
            names = "--allow-webhook",
            descriptionKey = SETTING,
            paramLabel = "URL_PREFIX",
            split = "\\s+",
            splitSynopsisLabel = " ",
            description = "Webhooks must lie under one of these addresses. Default: anywhere but on a link-local one.")
    private List<String> allowed = new ArrayList<>();

    /** Link-local addresses are where clouds keep their machines' credentials. */
    private void requireAllowed(WebhookSpec webhook) {
        boolean fits;
        try {
            fits = allowed.isEmpty()
                    ? !LINK_LOCAL.matcher(webhook.url().getHost()).matches()
                    : allowed.stream()
                            .map(Address::of)
                            .anyMatch(prefix ->
                                    prefix.isPrefixOf(Address.of(webhook.url().toString())));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "The webhook %s cannot be held against --allow-webhook: %s.".formatted(webhook, e.getMessage()), e);
        }
        if (!fits) {
            throw new IllegalArgumentException(
                    "The webhook %s is not allowed; --allow-webhook takes the prefix of its address."
                            .formatted(webhook));
        }
    }

    /** Refuses wrong ones with an {@link IllegalArgumentException}. */
    AlertSettings settings(ConfigFile file) throws IOException {
        Map<String, String> given = new LinkedHashMap<>(file.thresholds());
        given.putAll(thresholds);
        List<String> secrets = Stream.ofNullable(secret).toList();
        List<WebhookSpec> webhooks = new ArrayList<>(file.webhooks(secrets));
        webhookAddresses.forEach(address -> webhooks.add(WebhookSpec.parse(
                option -> Map.of("url", List.of(address), "secret", secrets).getOrDefault(option, List.of()))));
        webhooks.forEach(this::requireAllowed);
        ServiceOptions.requireDistinct(webhooks.stream().map(WebhookSpec::name).toList(), "webhooks");
        requireTopicName("--alert-topic", topic);
        if (detectionTopic != null) {
            requireTopicName("--detection-topic", detectionTopic);
        }
        return new AlertSettings(AlertThreshold.settle(preset, given), topic, webhooks, detectionTopic);
    }

    private static void requireTopicName(String flag, String name) {
        if (!name.matches("[\\w.-]{1,249}")) {
            throw new IllegalArgumentException(
                    flag + " takes letters, digits, dots, dashes and underscores, not \"" + name + "\".");
        }
    }
}
