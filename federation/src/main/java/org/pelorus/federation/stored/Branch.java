package org.pelorus.federation.stored;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.pelorus.obda.function.Operand;

/** One SELECT of a union, as it is being put together. */
final class Branch {
    /** By alias. Their SQL is asked for last, when all that is wanted of them is known. */
    private final Map<String, Supplier<String>> tables = new LinkedHashMap<>();

    private final Set<String> conditions = new LinkedHashSet<>();
    final Map<String, Slot> slots = new HashMap<>();

    /** The variables that cannot be literals. */
    final Set<String> resources = new HashSet<>();

    /** The aliases of tables that have few rows by themselves. */
    final Set<String> anchors = new HashSet<>();

    Branch copy() {
        return joinedWith(new Branch());
    }

    Branch joinedWith(Branch other) {
        Branch both = new Branch();
        for (Branch part : List.of(this, other)) {
            both.tables.putAll(part.tables);
            both.conditions.addAll(part.conditions);
            both.resources.addAll(part.resources);
            both.anchors.addAll(part.anchors);
            new TreeMap<>(part.slots).forEach(both::bind);
        }
        return both;
    }

    void read(String alias, Supplier<String> table) {
        tables.putIfAbsent(alias, table);
    }

    void require(String condition) {
        conditions.add(condition);
    }

    void bind(String variable, Slot slot) {
        Slot earlier = slots.putIfAbsent(variable, slot);
        if (earlier == null) {
            return;
        }
        if (earlier instanceof Slot.ValidTime || slot instanceof Slot.ValidTime) {
            Operand first = earlier.period(this);
            Operand second = slot.period(this);
            require(first.sql() + " = " + second.sql());
            first.covers().forEach(cover -> require(cover + " && " + second.sql()));
            second.covers().forEach(cover -> require(cover + " && " + first.sql()));
        } else {
            require(earlier.id() + " = " + slot.id());
        }
    }

    String select(List<String> columns) {
        return "SELECT " + String.join(", ", columns)
                + (tables.isEmpty()
                        ? ""
                        : "\nFROM "
                                + new JoinOrder(anchors, conditions)
                                        .from(new LinkedHashMap<>(Maps.transformValues(tables, Supplier::get))))
                + (conditions.isEmpty() ? "" : "\nWHERE " + String.join("\n  AND ", conditions));
    }
}
