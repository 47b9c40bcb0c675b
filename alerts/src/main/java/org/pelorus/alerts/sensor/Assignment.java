package org.pelorus.alerts.sensor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/**
 * Gives each row a column of its own, or none, at the least total cost. It is the Hungarian method by shortest paths, and
 * looks only at the pairs that are offered.
 */
final class Assignment {

    static final int NONE = -1;

    /** Columns are numbered from 0. */
    record Offer(int column, double cost) {}

    private record Reach(int column, int from, double cost, double distance) {}

    private final List<List<Offer>> offers = new ArrayList<>();
    private final Map<Integer, Double> prices = new HashMap<>();
    private final Map<Integer, Integer> owners = new HashMap<>();
    private final List<Offer> taken = new ArrayList<>();

    /** Adds the next row, which may take a column from an earlier one. */
    void add(List<Offer> given, double costOfNone) {
        int row = offers.size();
        // Going without is a column that only this row is offered.
        Offer none = new Offer(NONE - row, costOfNone);
        offers.add(Stream.concat(given.stream(), Stream.of(none)).toList());
        taken.add(none);
        Map<Integer, Reach> settled = new HashMap<>();
        PriorityQueue<Reach> frontier =
                new PriorityQueue<>(Comparator.comparingDouble(Reach::distance).thenComparingInt(Reach::column));
        reachFrom(row, 0, frontier);
        while (true) {
            Reach next = frontier.remove();
            if (settled.putIfAbsent(next.column, next) != null) {
                continue;
            }
            Integer owner = owners.get(next.column);
            if (owner == null) {
                settled.values()
                        .forEach(passed -> prices.merge(passed.column, next.distance - passed.distance, Double::sum));
                handOn(next, row, settled);
                return;
            }
            reachFrom(owner, next.distance - priced(taken.get(owner)), frontier);
        }
    }

    private double priced(Offer offer) {
        return offer.cost + prices.getOrDefault(offer.column, 0.0);
    }

    private void reachFrom(int row, double distance, PriorityQueue<Reach> frontier) {
        offers.get(row)
                .forEach(offer -> frontier.add(new Reach(offer.column, row, offer.cost, distance + priced(offer))));
    }

    /** Back along the path, each row takes the column by which the search left it. */
    private void handOn(Reach free, int newRow, Map<Integer, Reach> settled) {
        for (Reach step = free; ; ) {
            Offer before = taken.set(step.from, new Offer(step.column, step.cost));
            owners.put(step.column, step.from);
            if (step.from == newRow) {
                return;
            }
            step = requireNonNull(settled.get(before.column));
        }
    }

    /** Or {@link #NONE}. */
    int columnOf(int row) {
        return Math.max(NONE, taken.get(row).column);
    }
}
