package org.pelorus.federation.stored;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lays out a FROM of many tables. PostgreSQL tries every order of up to eight, and takes a longer JOIN in the order written,
 * eight at a time. Of a longer list it tries orders at random, which often gives a chain of triples a product.
 */
final class JoinOrder {
    private static final int MOST_REORDERED = 8;
    private static final Pattern COLUMN = Pattern.compile("\\b([a-z]+\\d+)\\.");
    private static final Pattern EQUALITY = Pattern.compile("[\\w.]+ = [\\w.-]+|\\w+\\.g <> 0");

    private final Set<String> anchors;
    private final List<Set<String>> equalities = new ArrayList<>();
    private final List<Set<String>> filters = new ArrayList<>();

    /** The anchors are the aliases of tables that have few rows by themselves. */
    JoinOrder(Set<String> anchors, Collection<String> conditions) {
        this.anchors = anchors;
        for (String condition : conditions) {
            (EQUALITY.matcher(condition).matches() ? equalities : filters)
                    .add(COLUMN.matcher(condition)
                            .results()
                            .map(column -> column.group(1))
                            .collect(Collectors.toSet()));
        }
    }

    /** Of the SQL of each table, by its alias. Those that refer to others come last. */
    String from(Map<String, String> tables) {
        if (tables.size() <= MOST_REORDERED) {
            return String.join(", ", tables.values());
        }
        Map<String, String> lateral = Maps.filterValues(tables, sql -> sql.startsWith("LATERAL"));
        List<String> open = new ArrayList<>(Sets.difference(tables.keySet(), lateral.keySet()));
        List<List<String>> chains = new ArrayList<>();
        while (!open.isEmpty()) {
            List<String> chain = Iterables.getLast(chains, List.of());
            String next = Collections.min(open, Comparator.comparingInt(alias -> rank(alias, chain)));
            if (chain.isEmpty() || (anchors.contains(next) && !links(equalities, next, chain))) {
                chains.add(new ArrayList<>());
            }
            Iterables.getLast(chains).add(next);
            open.remove(next);
        }
        return Stream.concat(
                        chains.stream()
                                .map(chain ->
                                        chain.stream().map(tables::get).collect(Collectors.joining(" CROSS JOIN "))),
                        lateral.values().stream())
                .collect(Collectors.joining(",\n  "));
    }

    private int rank(String alias, List<String> chain) {
        if (links(equalities, alias, chain)) {
            return anchors.contains(alias) ? 0 : 1;
        }
        return anchors.contains(alias) ? 2 : links(filters, alias, chain) ? 3 : filters.contains(Set.of(alias)) ? 4 : 5;
    }

    private static boolean links(List<Set<String>> conditions, String alias, List<String> chain) {
        return conditions.stream()
                .anyMatch(aliases -> aliases.contains(alias) && !Collections.disjoint(aliases, chain));
    }
}
