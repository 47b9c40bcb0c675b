package org.pelorus.obda.function;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.value.Terms;

/** Every function and aggregate by its IRI, and the operators on times by their signs. */
public final class Functions {
    /** Of two geometries, a distance and its unit: false only where they are farther apart. It uses the index. */
    public static final String MAY_BE_WITHIN = Terms.INTERNAL + "mayBeWithin";

    public static final Map<String, List<Definition>> SCALARS = declared(List.of(
            TopologyFunctions::declare,
            GeometryFunctions::declare,
            MeasureFunctions::declare,
            PeriodRelations::declare,
            TimeFunctions::declare,
            TrajectoryFunctions::declare,
            GridFunctions::declare,
            ConstraintFunctions::declare));

    public static final Map<String, List<Definition>> AGGREGATES = declared(List.of(Aggregates::declare));

    private Functions() {}

    private static Map<String, List<Definition>> declared(List<Consumer<Declarations>> families) {
        Declarations all = new Declarations();
        families.forEach(family -> family.accept(all));
        return all.byName();
    }

    /** Null where there is none for arguments of these types. */
    public static @Nullable Definition find(String name, List<IRI> types) {
        return SCALARS.getOrDefault(name, List.of()).stream()
                .filter(definition -> definition.accepts(types))
                .findFirst()
                .orElse(null);
    }

    /** Those of the name with so many parameters. */
    public static List<Definition> overloads(String name, int arity) {
        return SCALARS.getOrDefault(name, List.of()).stream()
                .filter(definition -> definition.parameters().size() == arity)
                .toList();
    }

    public static @Nullable Definition aggregate(String name) {
        return AGGREGATES.containsKey(name) ? AGGREGATES.get(name).get(0) : null;
    }
}
