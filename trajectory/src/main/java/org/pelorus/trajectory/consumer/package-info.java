/** The consumer group that moves reports from Kafka into PostGIS exactly once. */
@NullMarked
package org.pelorus.trajectory.consumer;

import org.jspecify.annotations.NullMarked;
