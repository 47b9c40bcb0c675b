package org.pelorus.alerts.zone;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Located;

/** Finds zones by id and by place. */
public final class ZoneIndex {
    private final Map<Long, Zone> byId;
    private final BoxIndex<Zone> byPlace;

    public ZoneIndex(List<Zone> zones) {
        this.byId = zones.stream().collect(Collectors.toMap(Zone::id, zone -> zone));
        this.byPlace = new BoxIndex<>(zones, zone -> zone.area().box());
    }

    /** Null for one that has been deleted. */
    public @Nullable Zone find(long id) {
        return byId.get(id);
    }

    /** At least those that the leg touches. */
    public List<Zone> near(Located from, Located to) {
        return byPlace.meeting(Area.box(from, to));
    }
}
