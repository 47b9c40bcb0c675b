package org.pelorus.federation.stored;

import com.google.common.collect.Sets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.algebra.Distinct;
import org.eclipse.rdf4j.query.algebra.Exists;
import org.eclipse.rdf4j.query.algebra.Extension;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.IRIFunction;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.Not;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Str;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Has each triple pattern matched with the virtual graph, with the statements, or with both. */
public final class Routing {
    private final StoredGraph stored;
    private final Kinds kinds;

    public Routing(StoredGraph stored, Vocabulary virtual, @Nullable Dataset dataset) {
        this.stored = stored;
        this.kinds = new Kinds(stored.usage(), virtual, dataset != null);
    }

    /** It changes the algebra in place. */
    public void apply(QueryRoot root) {
        boolean hasStatements = stored.isApart() || !stored.usage().properties().isEmpty();
        for (StatementPattern pattern : Algebra.find(root, StatementPattern.class)) {
            if (Terms.HAS_VALID_TIME.equals(pattern.getPredicateVar().getValue()) && pattern.getContextVar() == null) {
                addValidTime(pattern, hasStatements);
            }
        }
        if (!hasStatements) {
            return;
        }
        for (StatementPattern pattern : Algebra.find(root, StatementPattern.class)) {
            Var graph = pattern.getContextVar();
            boolean ofValidTime = Algebra.isFresh((graph == null ? pattern.getSubjectVar() : graph).getName())
                    && (graph != null
                            || Stream.of(Terms.HAS_VALID_TIME, Terms.WITHIN_GRAPH)
                                    .anyMatch(term -> term.equals(
                                            pattern.getPredicateVar().getValue())));
            if (!ofValidTime) {
                Algebra.replace(
                        pattern, virtual -> either(virtual, new StoredPattern(pattern, graph, null), List.of(pattern)));
            }
        }
        new Pruning(kinds).prune(root.getArg(), Map.of());
    }

    private TupleExpr either(TupleExpr virtual, TupleExpr statements, List<StatementPattern> patterns) {
        if (stored.isApart() || !patterns.stream().allMatch(kinds::isMapped)) {
            return statements;
        }
        if (!patterns.stream().allMatch(kinds::isStored)) {
            return virtual;
        }
        return new Union(
                virtual,
                virtual instanceof StatementPattern pattern && kinds.mayBeInBoth(pattern)
                        ? new Filter(statements, new Not(new Exists(virtual.clone())))
                        : statements);
    }

    /** To {@code GRAPH ?g { s p o } ?g strdf:hasValidTime t}, each stored triple is in a graph for each of its periods. */
    private void addValidTime(StatementPattern validity, boolean hasStatements) {
        Var graph = validity.getSubjectVar();
        TupleExpr group = validity;
        while (group.getParentNode() instanceof Join join) {
            group = join;
        }
        List<StatementPattern> beside = Algebra.operands(group).stream()
                .filter(StatementPattern.class::isInstance)
                .map(StatementPattern.class::cast)
                .toList();
        List<StatementPattern> timed = beside.stream()
                .filter(pattern -> !graph.hasValue() && graph.equals(pattern.getContextVar()))
                .toList();
        // A class follows from many triples of the virtual graph, each in a graph of its own and often with the same
        // period.
        boolean repeats = Algebra.isFresh(graph.getName())
                && timed.stream()
                        .anyMatch(pattern ->
                                RDF.TYPE.equals(pattern.getPredicateVar().getValue()));
        if (timed.isEmpty() || validity.getObjectVar().hasValue() || !(hasStatements || repeats)) {
            return;
        }
        List<StatementPattern> named = beside.stream()
                .filter(pattern ->
                        Terms.WITHIN_GRAPH.equals(pattern.getPredicateVar().getValue())
                                && pattern.getSubjectVar().equals(graph))
                .toList();
        Var time = validity.getObjectVar();
        TupleExpr statements = timed.stream()
                .<TupleExpr>map(pattern -> new StoredPattern(
                        pattern, named.isEmpty() ? null : named.get(0).getObjectVar(), time))
                .reduce(Join::new)
                .orElseThrow();
        List<StatementPattern> parts =
                Stream.of(timed, named, List.of(validity)).flatMap(List::stream).toList();
        TupleExpr all = Algebra.join(parts);
        TupleExpr inGraphs = repeats
                ? new Distinct(Algebra.project(all, Sets.difference(Algebra.bindable(all), Set.of(graph.getName()))))
                : all;
        parts.subList(0, parts.size() - 1).forEach(part -> part.replaceWith(new SingletonSet()));
        validity.replaceWith(
                Algebra.isFresh(graph.getName())
                        ? either(inGraphs, statements, named.isEmpty() ? timed : parts)
                        : new Union(
                                inGraphs, new Extension(statements, new ExtensionElem(nameOf(time), graph.getName()))));
    }

    private static ValueExpr nameOf(Var period) {
        return new IRIFunction(new FunctionCall(
                FN.CONCAT.stringValue(),
                new ValueConstant(Values.literal(Prefixes.BASE + "validity/")),
                new FunctionCall("MD5", new Str(period.clone()))));
    }
}
