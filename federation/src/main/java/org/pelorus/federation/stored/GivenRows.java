package org.pelorus.federation.stored;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.TopologyException;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.function.Environment;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.value.Shape;

/** VALUES in SQL, with only the columns that are asked for. */
final class GivenRows {
    private final String alias;
    private final List<BindingSet> rows;
    private final Environment environment;
    private final Map<String, Function<BindingSet, String>> columns = new LinkedHashMap<>();

    /** There is at least one row. */
    GivenRows(String alias, List<BindingSet> rows, Environment environment) {
        this.alias = alias;
        this.rows = rows;
        this.environment = environment;
        columns.put("given", row -> "1");
    }

    String sql() {
        return rows.stream()
                .map(row -> columns.values().stream()
                        .map(cell -> cell.apply(row))
                        .collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(
                        ", ", "(VALUES ", ") AS %s(%s)".formatted(alias, String.join(", ", columns.keySet()))));
    }

    /** Of a variable that every row binds, under a number of its own. */
    Slot slot(String variable, int number) {
        return new Slot() {
            private String column(String name, String type, Function<Value, @Nullable String> text) {
                columns.put(name + number, row -> {
                    String cell;
                    try {
                        cell = text.apply(row.getValue(variable));
                    } catch (IllegalArgumentException | TopologyException malformed) {
                        cell = null;
                    }
                    if (cell != null && cell.indexOf(0) >= 0) {
                        throw new NotForSql("text with U+0000");
                    }
                    return (cell == null ? "NULL" : Operand.quoted(cell)) + "::" + type;
                });
                return alias + "." + name + number;
            }

            @Override
            public String id() {
                return column("id", "bigint", value -> String.valueOf(StoredTerms.id(value)));
            }

            @Override
            public String form() {
                return column("form", "text", StoredTerms::form);
            }

            @Override
            public String geometry(Branch branch) {
                return "in_system(%s, %s)"
                        .formatted(
                                column(
                                        "geom",
                                        "geometry",
                                        value -> Optional.ofNullable(StoredTerms.geometry(value, environment.systems()))
                                                .map(Operand::extendedWkt)
                                                .orElse(null)),
                                Shape.WGS84);
            }

            @Override
            public Operand period(Branch branch) {
                return Operand.of(column(
                        "period",
                        "tstzrange",
                        value -> Optional.ofNullable(StoredTerms.period(value, environment.now()))
                                .map(StoredTerms::range)
                                .orElse(null)));
            }

            @Override
            public String instant(Branch branch) {
                return column(
                        "instant",
                        "timestamptz",
                        value -> Parameter.INSTANT.accepts(Parameter.typeOf(value))
                                ? requireNonNull(StoredTerms.period(value, environment.now()))
                                        .start()
                                        .toString()
                                : null);
            }
        };
    }
}
