package org.pelorus.replay;

import java.time.Instant;
import java.util.List;

/**
 * Something that the simulator made happen.
 *
 * @param type the alert that it is, or resembles
 * @param nearMiss whether it falls just short, and so should raise nothing
 */
public record Fact(String type, boolean nearMiss, List<Integer> vessels, Instant start, Instant end, String what) {}
