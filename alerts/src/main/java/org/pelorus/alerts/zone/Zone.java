package org.pelorus.alerts.zone;

import com.fasterxml.jackson.databind.JsonNode;
import org.pelorus.trajectory.earth.Area;

/** A zone as the detectors need it. Its properties are those that the API gives. */
public record Zone(long id, ZoneRules rules, JsonNode properties, Area area) {}
