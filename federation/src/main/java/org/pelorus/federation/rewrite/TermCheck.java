package org.pelorus.federation.rewrite;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.evaluation.function.FunctionRegistry;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.TermKind;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.PointSets;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Terms;

/** Refuses terms and calls that can only give an empty answer, and notes values that will be evaluation errors. */
final class TermCheck {
    private static final int LONGEST_QUOTE = 60;
    private static final int MOST_NOTES = 10;

    private final Vocabulary vocabulary;
    private final ReferenceSystems systems;
    private final Roles roles;
    private final Set<String> known;
    private final Set<String> notes = new LinkedHashSet<>();

    TermCheck(Vocabulary vocabulary, ReferenceSystems systems, Roles roles) {
        this.vocabulary = vocabulary;
        this.systems = systems;
        this.roles = roles;
        this.known = Stream.of(
                        vocabulary.known(),
                        RelationProperties.FUNCTIONS.keySet(),
                        GeometryProperties.FUNCTIONS.keySet(),
                        Set.of(TrajectoryCalls.PERIODS_INSIDE))
                .flatMap(Set::stream)
                .map(IRI::stringValue)
                .collect(Collectors.toSet());
    }

    List<String> check(QueryRoot root) throws QueryFailure {
        for (Value constant : Algebra.constants(root)) {
            if (constant instanceof IRI term
                    && Stream.of(Terms.PEL, Terms.LAYER).anyMatch(term.stringValue()::startsWith)
                    && !known.contains(term.stringValue())) {
                throw QueryFailure.invalid(unknown("term", term.stringValue(), known));
            }
            if (Parameter.FORMULA.accepts(Parameter.typeOf(constant))) {
                checkConstraints(constant);
                continue;
            }
            Stream.of(Parameter.GEOMETRY, Parameter.PERIOD, Parameter.LAPSE)
                    .forEach(parameter -> noteIfBad(parameter, constant));
        }
        for (StatementPattern pattern : Algebra.find(root, StatementPattern.class)) {
            if (pattern.getPredicateVar().getValue() instanceof IRI property) {
                checkProperty(property, pattern.getContextVar());
            }
        }
        for (FunctionCall call : Algebra.find(root, FunctionCall.class)) {
            checkCall(call);
        }
        for (AggregateFunctionCall call : Algebra.find(root, AggregateFunctionCall.class)) {
            if (Functions.aggregate(call.getIRI()) == null) {
                throw QueryFailure.invalid(unknown("aggregate", call.getIRI(), Functions.AGGREGATES.keySet()));
            }
        }
        notes.addAll(SilentMistakes.in(root, vocabulary, roles));
        return notes.stream().limit(MOST_NOTES).toList();
    }

    private static void checkConstraints(Value constant) throws QueryFailure {
        try {
            PointSets.check(constant.stringValue());
        } catch (IllegalArgumentException e) {
            throw QueryFailure.invalid("%s cannot be used: %s.".formatted(quoted(constant), e.getMessage()));
        }
    }

    private void checkProperty(IRI property, @Nullable Var graph) throws QueryFailure {
        String iri = property.stringValue();
        if (graph != null
                && Algebra.isFresh(graph.getName())
                && !vocabulary.inGraphs().contains(property)
                && vocabulary.mapped().contains(property)
                && TermKind.isReserved(property)) {
            throw QueryFailure.invalid("%s has no valid time. These have: %s."
                    .formatted(
                            Prefixes.shorten(iri),
                            vocabulary.inGraphs().stream()
                                    .filter(term -> !vocabulary.classes().contains(term))
                                    .map(term -> Prefixes.shorten(term.stringValue()))
                                    .sorted()
                                    .collect(Collectors.joining(", "))));
        }
        if (!known.contains(iri) && (iri.startsWith(Terms.GN) || iri.startsWith(Terms.OSM_KEY))) {
            Set<String> theirs = Sets.filter(known, term -> term.startsWith(Terms.GN));
            if (iri.startsWith(Terms.GN)
                    ? theirs.isEmpty()
                    : !vocabulary.inGraphs().contains(PlaceTerms.TAG)) {
                notes.add("No triple matches: %s belongs in SERVICE <service:%s>."
                        .formatted(Prefixes.shorten(iri), iri.startsWith(Terms.GN) ? "geonames" : "osm"));
            } else if (iri.startsWith(Terms.GN)) {
                notes.add("No triple matches: " + unknown("property", iri, theirs));
            }
        }
        if (!known.contains(iri)
                && Stream.of(Terms.GEO, Terms.GEOF, Terms.STRDF, Terms.PELF, Terms.TIME)
                        .anyMatch(iri::startsWith)) {
            notes.add("No triple matches: " + unknown("property", iri, known));
        }
    }

    private void checkCall(FunctionCall call) throws QueryFailure {
        String name = call.getURI();
        if (!Functions.SCALARS.containsKey(name)) {
            if (!FunctionRegistry.getInstance().has(name)) {
                throw QueryFailure.invalid(unknown(
                        "function", name, Sets.union(Functions.SCALARS.keySet(), Functions.AGGREGATES.keySet())));
            }
            return;
        }
        List<Definition> overloads = Functions.overloads(name, call.getArgs().size());
        if (overloads.isEmpty()) {
            throw QueryFailure.invalid("%s takes %s.".formatted(Prefixes.shorten(name), signatures(name)));
        }
        for (int i = 0; i < call.getArgs().size(); i++) {
            int place = i;
            checkArgument(
                    name,
                    call.getArgs().get(i),
                    overloads.stream()
                            .map(overload -> overload.parameters().get(place))
                            .toList());
        }
    }

    private void checkArgument(String function, ValueExpr argument, List<Parameter> parameters) throws QueryFailure {
        Value constant = Algebra.valueOf(argument);
        Parameter first = parameters.get(0);
        if (first == Parameter.UNIT || first == Parameter.SYSTEM) {
            String fault = constant == null ? null : fault(first, constant);
            if (fault != null) {
                throw QueryFailure.invalid("In %s, %s.".formatted(Prefixes.shorten(function), fault));
            }
            return;
        }
        boolean wrongType = roles.isThing(argument)
                ? !(function.startsWith(Terms.PELF) && first.isGeometry())
                : constant != null
                        && parameters.stream().noneMatch(parameter -> parameter.accepts(Parameter.typeOf(constant)));
        if (wrongType) {
            notes.add(
                    "%s is an error for %s: it takes %s. A geometry is a literal such as that of geo:asWKT, and a period that of strdf:hasTime."
                            .formatted(
                                    Prefixes.shorten(function),
                                    constant == null ? "?" + ((Var) argument).getName() : quoted(constant),
                                    signatures(function)));
        } else if (constant != null) {
            noteIfBad(first, constant);
        }
    }

    private void noteIfBad(Parameter parameter, Value constant) {
        String fault = parameter.accepts(Parameter.typeOf(constant)) ? fault(parameter, constant) : null;
        if (fault != null) {
            notes.add("%s is an error wherever it is used: %s."
                    .formatted(quoted(constant), fault.replaceFirst("\\.$", "")));
        }
    }

    private @Nullable String fault(Parameter parameter, Value constant) {
        try {
            parameter.read(constant.stringValue(), Parameter.typeOf(constant), systems, Instant::now);
            return null;
        } catch (IllegalArgumentException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private static String quoted(Value constant) {
        String text = constant.stringValue().strip();
        return "\"" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "\"";
    }

    private static String signatures(String function) {
        return requireNonNull(Functions.SCALARS.get(function)).stream()
                .map(overload -> overload.parameters().stream()
                        .map(Parameter::description)
                        .collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(" or "));
    }

    /** The nearest goes by the local names, in any namespace, and also where one leaves out "has". */
    private static String unknown(String kind, String iri, Set<String> known) {
        String sought = simplified(iri);
        LevenshteinDistance edits = LevenshteinDistance.getDefaultInstance();
        String nearest = known.stream()
                .filter(term -> term.startsWith("http"))
                .min(Comparator.<String>comparingInt(term -> Math.min(
                                edits.apply(sought, simplified(term)), edits.apply("has" + sought, simplified(term))))
                        .thenComparing(term -> edits.apply(iri, term))
                        .thenComparing(Comparator.naturalOrder()))
                .orElseThrow();
        return "%s is not a known %s. The nearest is %s."
                .formatted(Prefixes.shorten(iri), kind, Prefixes.shorten(nearest));
    }

    private static String simplified(String iri) {
        return iri.substring(Math.max(iri.lastIndexOf('#'), iri.lastIndexOf('/')) + 1)
                .toLowerCase(Locale.ROOT);
    }
}
