package org.pelorus.server.service;

/** A part of the service's work, which {@code --roles} can give to a process. */
public enum Duty {
    /** The configured live feeds. */
    FEEDS,
    /** The consumers, with the detectors about one vessel. */
    WRITERS,
    /** The detectors about several vessels, rules, the delivery of alerts, and retention. */
    ANALYSIS,
    /** Every route; without it, only those of health and metrics. */
    QUERY
}
