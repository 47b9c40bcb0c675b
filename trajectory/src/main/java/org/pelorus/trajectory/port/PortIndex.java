package org.pelorus.trajectory.port;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pelorus.trajectory.earth.Area;
import org.pelorus.trajectory.earth.BoxIndex;
import org.pelorus.trajectory.earth.Earth;
import org.pelorus.trajectory.earth.Located;

/** Finds the port at a place. */
public final class PortIndex {
    private static final Comparator<Port> OUTLINES_FIRST = Comparator.comparing(port -> port.outline() == null);

    private final Map<Long, Port> byId;
    private final BoxIndex<Port> byPlace;

    public PortIndex(List<Port> ports) {
        this.byId = ports.stream().collect(Collectors.toMap(Port::id, port -> port));
        this.byPlace = new BoxIndex<>(ports, Port::box);
    }

    /** Of several, one with an outline; then the one with the nearest centre. */
    public @Nullable Port at(Located place) {
        List<Port> near = byPlace.meeting(Area.box(place, place));
        return near.isEmpty()
                ? null
                : near.stream()
                        .filter(port -> port.isWithin(0, place))
                        .min(OUTLINES_FIRST.thenComparingDouble(port -> Earth.metres(port.centre(), place)))
                        .orElse(null);
    }

    /** False for a port that is no longer known. */
    public boolean isNear(long id, Located place, double marginMetres) {
        Port port = byId.get(id);
        return port != null && port.isWithin(marginMetres, place);
    }
}
