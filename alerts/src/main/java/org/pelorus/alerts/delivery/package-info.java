/** Takes the alert log's events to Kafka, to webhooks and to live subscribers. */
@NullMarked
package org.pelorus.alerts.delivery;

import org.jspecify.annotations.NullMarked;
