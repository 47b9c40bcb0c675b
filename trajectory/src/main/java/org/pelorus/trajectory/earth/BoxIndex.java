package org.pelorus.trajectory.earth;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** An R-tree of boxes in degrees, which may reach past ±180°. Once built, any thread may search it. */
public final class BoxIndex<T> {
    private final List<T> items;
    private final STRtree tree = new STRtree();

    public BoxIndex(Collection<T> items, Function<T, Envelope> box) {
        this.items = List.copyOf(items);
        for (int i = 0; i < this.items.size(); i++) {
            for (Envelope copy : copies(box.apply(this.items.get(i)))) {
                tree.insert(copy, i);
            }
        }
        tree.build();
    }

    /** Those whose boxes meet the box, in the order in which they were given. */
    public List<T> meeting(Envelope box) {
        if (items.isEmpty()) {
            return List.of();
        }
        BitSet found = new BitSet();
        for (Envelope copy : copies(box)) {
            tree.query(copy, index -> found.set((Integer) index));
        }
        List<T> met = new ArrayList<>();
        for (int index = found.nextSetBit(0); index >= 0; index = found.nextSetBit(index + 1)) {
            met.add(items.get(index));
        }
        return met;
    }

    private static List<Envelope> copies(Envelope box) {
        if (box.getMinX() >= -180 && box.getMaxX() <= 180) {
            return List.of(box);
        }
        Envelope beyond = box.copy();
        beyond.translate(box.getMinX() < -180 ? 360 : -360, 0);
        return List.of(box, beyond);
    }
}
