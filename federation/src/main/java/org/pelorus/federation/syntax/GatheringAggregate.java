package org.pelorus.federation.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.AggregateCollector;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.AggregateFunction;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.AggregateFunctionFactory;
import org.eclipse.rdf4j.query.parser.sparql.aggregate.CustomAggregateFunctionRegistry;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.value.Terms;

/**
 * Makes an aggregate of ours known to RDF4J, which keeps them in one registry for its parser and its evaluation. This
 * only gathers the members: working on them needs the query's transaction.
 */
public record GatheringAggregate(String iri) implements AggregateFunctionFactory {
    /** The value of the aggregate, until the engine puts the real one in its place. */
    public static final class Members implements Value, AggregateCollector {
        private final String aggregate;
        private final List<Value> values = new ArrayList<>();

        private Members(String aggregate) {
            this.aggregate = aggregate;
        }

        public List<Value> values() {
            return values;
        }

        /** The aggregate's IRI. */
        @Override
        public String stringValue() {
            return aggregate;
        }

        @Override
        public Value getFinalValue() {
            return this;
        }
    }

    static void registerAll() {
        Functions.AGGREGATES.keySet().stream()
                .filter(iri -> !Functions.SCALARS.containsKey(iri))
                .forEach(iri -> CustomAggregateFunctionRegistry.getInstance().add(new GatheringAggregate(iri)));
        Functions.AGGREGATES
                .keySet()
                .forEach(
                        iri -> CustomAggregateFunctionRegistry.getInstance().add(new GatheringAggregate(aliasOf(iri))));
    }

    /** Under which each is registered, also one that the parser must take for a function where it has two arguments. */
    public static String aliasOf(String iri) {
        return Terms.INTERNAL + iri;
    }

    @Override
    public String getIri() {
        return iri;
    }

    @Override
    public AggregateFunction<Members, Value> buildFunction(Function<BindingSet, Value> member) {
        return new AggregateFunction<>(member) {
            @Override
            public void processAggregate(BindingSet solution, Predicate<Value> isWanted, Members members) {
                Stream.ofNullable(evaluate(solution)).filter(isWanted).forEach(members.values::add);
            }
        };
    }

    @Override
    public AggregateCollector getCollector() {
        return new Members(iri.replace(Terms.INTERNAL, ""));
    }
}
