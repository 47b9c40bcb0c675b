package org.pelorus.federation.rewrite;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.Avg;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Str;
import org.eclipse.rdf4j.query.algebra.Sum;
import org.eclipse.rdf4j.query.algebra.UnaryValueOperator;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.value.Terms;

/** Notes what is valid SPARQL, can match nothing, and is likely to be meant otherwise. */
final class SilentMistakes {
    private static final IRI VESSEL = Terms.iri(Terms.PEL + "Vessel");
    private static final Pattern TEXT_OF_PLACES =
            Pattern.compile(".*(geonames\\.org/ontology#population|/wgs84_pos#(lat|long|alt)|/wiki/Key:.*)");
    private static final IRI HAS_SEGMENT = Terms.iri(Terms.PEL + "hasSegment");
    private static final Map<Parameter, String> KINDS = Map.of(
            Parameter.NUMBER, "a number",
            Parameter.TEXT, "text",
            Parameter.INSTANT, "an xsd:dateTime",
            Parameter.LAPSE, "a duration");

    private final Vocabulary vocabulary;
    private final Roles roles;
    private final List<StatementPattern> patterns;
    private final Map<String, Set<@Nullable Parameter>> kinds = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    private SilentMistakes(QueryRoot root, Vocabulary vocabulary, Roles roles) {
        this.vocabulary = vocabulary;
        this.roles = roles;
        this.patterns = Algebra.find(root, StatementPattern.class).stream()
                .filter(pattern -> pattern.getPredicateVar().getValue() instanceof IRI)
                .toList();
    }

    static List<String> in(QueryRoot root, Vocabulary vocabulary, Roles roles) {
        SilentMistakes search = new SilentMistakes(root, vocabulary, roles);
        search.patterns.forEach(search::checkObject);
        search.patterns.forEach(search::checkValidTime);
        search.patterns.forEach(search::checkRelation);
        for (ExtensionElem element : Lists.reverse(Algebra.find(root, ExtensionElem.class))) {
            search.give(element.getName(), search.kindOf(element.getExpr()));
        }
        Algebra.find(root, Compare.class).forEach(search::checkComparison);
        for (UnaryValueOperator sum : Algebra.find(root, UnaryValueOperator.class)) {
            if ((sum instanceof Sum || sum instanceof Avg) && search.kindOf(sum.getArg()) == Parameter.LAPSE) {
                search.notes.add("SUM and AVG take numbers; pelf:seconds makes one of a duration.");
            }
        }
        for (FunctionCall call : Algebra.find(root, FunctionCall.class)) {
            if (call.getURI().equals(Terms.STRDF + "PeriodIntersects")
                    && call.getArgs().stream()
                            .map(search::kindOf)
                            .anyMatch(kind -> kind == Parameter.TEXT || kind == Parameter.NUMBER)) {
                search.notes.add("A time is an xsd:dateTime or a strdf:period, not text or a number.");
            }
            if (call.getURI().startsWith(Terms.PELF) && call.getArgs().stream().anyMatch(search::isVessel)) {
                search.notes.add("A vessel is no track: give %s its pel:hasTrajectory."
                        .formatted(Prefixes.shorten(call.getURI())));
            }
        }
        return search.notes;
    }

    private void give(String variable, @Nullable Parameter kind) {
        kinds.computeIfAbsent(variable, name -> new HashSet<>()).add(kind);
    }

    private static @Nullable Parameter kindOfType(Value type) {
        return KINDS.keySet().stream()
                .filter(kind -> type instanceof IRI datatype && kind.accepts(datatype))
                .findFirst()
                .orElse(null);
    }

    /** Null where it is not known. */
    private @Nullable Parameter kindOf(ValueExpr expression) {
        Value constant = Algebra.valueOf(expression);
        if (constant != null) {
            return kindOfType(Parameter.typeOf(constant));
        }
        if (expression instanceof Str) {
            return Parameter.TEXT;
        }
        if (expression instanceof MathExpr math && kindOf(math.getLeftArg()) == Parameter.INSTANT) {
            return kindOf(math.getRightArg()) == Parameter.INSTANT ? Parameter.LAPSE : null;
        }
        Set<@Nullable Parameter> found =
                expression instanceof Var variable ? kinds.getOrDefault(variable.getName(), Set.of()) : Set.of();
        return found.size() == 1 ? Iterables.getOnlyElement(found) : null;
    }

    private void checkObject(StatementPattern pattern) {
        IRI property = Rewrites.property(pattern);
        Parameter range = vocabulary.isMappedByUsers(property)
                ? null
                : TEXT_OF_PLACES.matcher(property.stringValue()).matches()
                        ? Parameter.TEXT
                        : Models.object(vocabulary.ontology().filter(property, RDFS.RANGE, null))
                                .map(SilentMistakes::kindOfType)
                                .orElse(null);
        Var object = pattern.getObjectVar();
        if (vocabulary.below(HAS_SEGMENT, RDFS.SUBPROPERTYOF).contains(property) && isVessel(pattern.getSubjectVar())) {
            notes.add("No triple matches: a vessel's stops and moves are those of its pel:hasTrajectory.");
        }
        if (!object.hasValue()) {
            give(object.getName(), range);
        } else if (range != null && kindOf(object) != range) {
            notes.add("No triple matches: the value of %s is %s."
                    .formatted(Prefixes.shorten(property.stringValue()), KINDS.get(range)));
        } else if (vocabulary.ontology().contains(property, RDFS.RANGE, XSD.DECIMAL)
                && Parameter.typeOf(object.getValue()).equals(XSD.INTEGER)) {
            notes.add("No triple matches: the value of %s is a decimal, such as %s.0."
                    .formatted(
                            Prefixes.shorten(property.stringValue()),
                            object.getValue().stringValue()));
        } else if (property.stringValue().startsWith(Terms.GN + "feature")
                && object.getValue().isLiteral()) {
            notes.add("No triple matches: GeoNames' classes and codes are IRIs, such as gn:H and gn:H.HBR.");
        }
    }

    private void checkComparison(Compare comparison) {
        Parameter left = kindOf(comparison.getLeftArg());
        Parameter right = kindOf(comparison.getRightArg());
        if (left != null && right != null && left != right) {
            notes.add("Comparing %s with %s is an error.%s"
                    .formatted(
                            KINDS.get(left),
                            KINDS.get(right),
                            left == Parameter.LAPSE || right == Parameter.LAPSE
                                    ? " pelf:seconds makes a number of a duration."
                                    : ""));
        }
    }

    private void checkValidTime(StatementPattern pattern) {
        IRI property = Rewrites.property(pattern);
        Value term = property.equals(RDF.TYPE) ? pattern.getObjectVar().getValue() : property;
        if (pattern.getContextVar() != null
                && term instanceof IRI named
                && vocabulary.mapped().contains(named)
                && !vocabulary.inGraphs().contains(named)) {
            notes.add("No triple matches: %s has no valid time, and is in no named graph."
                    .formatted(Prefixes.shorten(named.stringValue())));
        }
        if (property.equals(Terms.HAS_VALID_TIME)
                && !vocabulary.isMappedByUsers(property)
                && patterns.stream()
                        .anyMatch(other -> Rewrites.property(other).equals(RDF.TYPE)
                                && other.getSubjectVar().equals(pattern.getSubjectVar()))) {
            notes.add(
                    "No triple matches: strdf:hasValidTime is of a named graph. The period of a thing is strdf:hasTime.");
        }
    }

    private void checkRelation(StatementPattern pattern) {
        if (RelationProperties.FUNCTIONS.containsKey(Rewrites.property(pattern))) {
            for (Var end : List.of(pattern.getSubjectVar(), pattern.getObjectVar())) {
                if (isVessel(end)) {
                    notes.add(
                            "A vessel has no geometry or time of its own: relate its pel:hasCurrentLocation, pel:hasLocation or pel:hasTrajectory.");
                } else if (end.hasValue() && kindOf(end) == Parameter.TEXT) {
                    notes.add("Text is in no relation: give it a datatype, as in \"POINT(8 54)\"^^geo:wktLiteral.");
                }
            }
        }
    }

    private boolean isVessel(ValueExpr term) {
        Value constant = Algebra.valueOf(term);
        if (constant != null || !(term instanceof Var variable) || !roles.isThing(term)) {
            return constant instanceof IRI iri && iri.stringValue().startsWith(Prefixes.BASE + "vessel/");
        }
        return patterns.stream()
                .filter(pattern -> pattern.getSubjectVar().getName().equals(variable.getName()))
                .anyMatch(pattern -> vocabulary.ontology().contains(Rewrites.property(pattern), RDFS.DOMAIN, VESSEL)
                        || (Rewrites.property(pattern).equals(RDF.TYPE)
                                && vocabulary
                                        .below(VESSEL, RDFS.SUBCLASSOF)
                                        .contains(pattern.getObjectVar().getValue())));
    }
}
