package org.pelorus.trajectory.analysis;

/**
 * A vessel's analysis between two transactions.
 *
 * @param storedBy the transaction that last wrote its current position. Where another has since, this is stale
 */
record Resident(VesselRun.Paused run, Trail trail, boolean classed, long storedBy, long heardNanos) {}
