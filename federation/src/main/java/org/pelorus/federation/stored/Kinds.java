package org.pelorus.federation.stored;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Difference;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.Join;
import org.eclipse.rdf4j.query.algebra.LeftJoin;
import org.eclipse.rdf4j.query.algebra.Projection;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.TermKind;
import org.pelorus.federation.statement.Usage;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/**
 * Tells of which kinds the values of a pattern's variables can be. The virtual graph's things have their own namespace, so
 * this mostly shows that a join lies on one side.
 */
final class Kinds {
    private static final Set<TermKind> ANY = Set.of(TermKind.values());
    private static final Set<TermKind> RESOURCES = Set.of(TermKind.OURS, TermKind.OTHER);
    private static final Usage.Use UNUSED = new Usage.Use(false, Set.of(), Set.of());

    /** Those of our own properties that lead to things of others. */
    private static final Set<IRI> OUTWARD =
            Set.of(Terms.iri(Terms.PEL + "atPlace"), Terms.iri(Terms.PEL + "declaredProperty"));

    private final Usage usage;
    private final Vocabulary virtual;

    private final boolean fromNamedGraphs;

    Kinds(Usage usage, Vocabulary virtual, boolean fromNamedGraphs) {
        this.fromNamedGraphs = fromNamedGraphs;
        this.usage = usage;
        this.virtual = virtual;
    }

    /** The class that it asks for, or else its property; null for a variable. */
    private static @Nullable IRI termOf(Var property, Var object) {
        Value term = RDF.TYPE.equals(property.getValue()) ? object.getValue() : property.getValue();
        return term instanceof IRI iri ? iri : null;
    }

    boolean isMapped(StatementPattern pattern) {
        IRI term = termOf(pattern.getPredicateVar(), pattern.getObjectVar());
        return term == null
                || (pattern.getContextVar() == null && !fromNamedGraphs ? virtual.mapped() : virtual.inGraphs())
                        .contains(term);
    }

    boolean isStored(StatementPattern pattern) {
        return !stored(pattern.getPredicateVar(), pattern.getObjectVar())
                .subjects()
                .isEmpty();
    }

    /** Whether one triple that it matches can be both virtual and stored. */
    boolean mayBeInBoth(StatementPattern pattern) {
        IRI asked = termOf(pattern.getPredicateVar(), pattern.getObjectVar());
        return Stream.of(usage.classes(), usage.properties())
                .flatMap(uses -> uses.entrySet().stream())
                .filter(use -> asked == null
                        ? virtual.mapped().contains(use.getKey())
                                || virtual.inGraphs().contains(use.getKey())
                        : asked.equals(use.getKey()))
                .anyMatch(use -> !Collections.disjoint(
                        use.getValue().subjects(), mapped(use.getKey()).subjects()));
    }

    private Usage.Use stored(Var property, Var object) {
        if (!property.hasValue()) {
            return usage.properties().values().stream().reduce(UNUSED, Usage.Use::with);
        }
        return RDF.TYPE.equals(property.getValue()) && object.getValue() instanceof IRI type
                ? usage.classes().getOrDefault(type, UNUSED)
                : usage.properties().getOrDefault(property.getValue(), UNUSED);
    }

    private Usage.Use mapped(@Nullable IRI term) {
        Set<IRI> users =
                Sets.filter(virtual.usersTerms(), given -> !given.stringValue().startsWith(Terms.LAYER));
        if (term == null || !TermKind.isReserved(term)) {
            return new Usage.Use(
                    true,
                    users.isEmpty() && (term == null || term.equals(OWL.SAMEAS)) ? Set.of(TermKind.OURS) : RESOURCES,
                    ANY);
        }
        // A user's property gives classes too, by its domain and range.
        if (virtual.classes().contains(term)) {
            return new Usage.Use(true, users.isEmpty() ? Set.of(TermKind.OURS) : RESOURCES, RESOURCES);
        }
        return virtual.isMappedByUsers(term)
                ? new Usage.Use(true, RESOURCES, ANY)
                : new Usage.Use(
                        true,
                        Set.of(TermKind.OURS),
                        virtual.hasLiterals(term)
                                ? Set.of(TermKind.LITERAL)
                                : OUTWARD.contains(term) ? RESOURCES : Set.of(TermKind.OURS));
    }

    /**
     * Of the variables that it always binds, in the solutions that fit what is known already. It has those too.
     * Null where there can be no such solution.
     */
    @Nullable
    Map<String, Set<TermKind>> of(TupleExpr pattern, Map<String, Set<TermKind>> known) {
        if (pattern instanceof StatementPattern triple) {
            return narrowed(
                    known,
                    triple.getSubjectVar(),
                    triple.getObjectVar(),
                    mapped(termOf(triple.getPredicateVar(), triple.getObjectVar())));
        }
        if (pattern instanceof StoredPattern triple) {
            return narrowed(known, triple.subject, triple.object, stored(triple.property, triple.object));
        }
        if (pattern instanceof Join) {
            return ofAll(Algebra.operands(pattern), known);
        }
        if (pattern instanceof Union union) {
            return either(of(union.getLeftArg(), known), of(union.getRightArg(), known));
        }
        if (pattern instanceof BindingSetAssignment table) {
            Map<String, Set<TermKind>> found = new HashMap<>(known);
            Algebra.certain(table)
                    .forEach(name -> narrow(
                            found,
                            name,
                            Streams.stream(table.getBindingSets())
                                    .map(row -> TermKind.of(row.getValue(name)))
                                    .collect(Collectors.toSet())));
            return found.containsValue(Set.of()) ? null : found;
        }
        TupleExpr input = inputOf(pattern);
        Map<String, Set<TermKind>> inside = input == null ? known : of(input, visibleIn(pattern, known));
        if (inside == null) {
            return null;
        }
        Map<String, Set<TermKind>> found = new HashMap<>(known);
        found.putAll(visibleIn(pattern, inside));
        return found;
    }

    /** The pattern whose solutions an operator keeps, drops, cuts down or extends one by one; null for any other. */
    static @Nullable TupleExpr inputOf(TupleExpr operator) {
        if (operator instanceof LeftJoin || operator instanceof Difference) {
            return ((BinaryTupleOperator) operator).getLeftArg();
        }
        return operator instanceof UnaryTupleOperator unary && !(operator instanceof Group || operator instanceof Slice)
                ? unary.getArg()
                : null;
    }

    static Map<String, Set<TermKind>> visibleIn(TupleExpr operator, Map<String, Set<TermKind>> known) {
        return operator instanceof Projection ? Maps.filterKeys(known, operator.getBindingNames()::contains) : known;
    }

    @Nullable
    Map<String, Set<TermKind>> ofAll(List<TupleExpr> operands, Map<String, Set<TermKind>> known) {
        Map<String, Set<TermKind>> found = known;
        for (Map<String, Set<TermKind>> before = null; !found.equals(before); ) {
            before = found;
            for (TupleExpr operand : operands) {
                found = of(operand, found);
                if (found == null) {
                    return null;
                }
            }
        }
        return found;
    }

    private static @Nullable Map<String, Set<TermKind>> either(
            @Nullable Map<String, Set<TermKind>> left, @Nullable Map<String, Set<TermKind>> right) {
        if (left == null || right == null) {
            return left == null ? right : left;
        }
        Map<String, Set<TermKind>> both = new HashMap<>(left);
        both.keySet().retainAll(right.keySet());
        both.replaceAll((name, kinds) ->
                Sets.union(kinds, right.getOrDefault(name, ANY)).immutableCopy());
        return both;
    }

    private static @Nullable Map<String, Set<TermKind>> narrowed(
            Map<String, Set<TermKind>> known, Var subject, Var object, Usage.Use use) {
        Map<String, Set<TermKind>> found = new HashMap<>(known);
        return fits(found, subject, use.subjects()) && fits(found, object, use.objects()) ? found : null;
    }

    private static boolean fits(Map<String, Set<TermKind>> found, Var term, Set<TermKind> kinds) {
        return term.hasValue()
                ? kinds.contains(TermKind.of(term.getValue()))
                : !narrow(found, term.getName(), kinds).isEmpty();
    }

    private static Set<TermKind> narrow(Map<String, Set<TermKind>> found, String name, Set<TermKind> kinds) {
        return found.merge(
                name, kinds, (first, second) -> Sets.intersection(first, second).immutableCopy());
    }
}
