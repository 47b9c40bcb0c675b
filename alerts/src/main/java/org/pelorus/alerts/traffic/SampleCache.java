package org.pelorus.alerts.traffic;

import static java.util.Objects.requireNonNull;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pelorus.trajectory.analysis.Samples;
import org.pelorus.trajectory.chore.Change;
import org.pelorus.trajectory.earth.Grid;
import org.pelorus.trajectory.track.Sample;

/** Samples for many look-ups that move forward in time. Each slice of a cell is read once. */
final class SampleCache {
    private final Connection connection;
    private final NavigableMap<Integer, Map<Integer, List<Sample>>> bySlice = new TreeMap<>();

    SampleCache(Connection connection) {
        this.connection = connection;
    }

    /** Slice by slice, and of each cell in a slice no more than the first so many. */
    List<Sample> within(Change.Block block, int mostOfACell) throws SQLException {
        List<Sample> found = new ArrayList<>();
        for (int slice = block.first(); slice <= block.last(); slice++) {
            Map<Integer, List<Sample>> cells = bySlice.computeIfAbsent(slice, key -> new HashMap<>());
            Set<Integer> missing = block.cells().stream()
                    .filter(cell -> !cells.containsKey(cell))
                    .collect(Collectors.toSet());
            if (!missing.isEmpty()) {
                missing.forEach(cell -> cells.put(cell, new ArrayList<>()));
                Samples.within(slice, slice, missing, connection)
                        .forEach(sample -> requireNonNull(cells.get(Grid.cell(sample.at())))
                                .add(sample));
            }
            for (int cell : block.cells()) {
                List<Sample> all = requireNonNull(cells.get(cell));
                found.addAll(all.subList(0, Math.min(all.size(), mostOfACell)));
            }
        }
        return found;
    }

    void forgetBefore(long millis) {
        bySlice.headMap(Grid.slice(millis)).clear();
    }
}
