package org.pelorus.federation.dialect;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** What a dialect adds to SPARQL's expressions, and the meanings that the two share. */
abstract class Operators {
    private static final Pattern WKT =
            Pattern.compile("(?is)\\s*(<|(MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION).*");
    private static final Pattern DATED = Pattern.compile("\\s*[\\[(]?\\s*\\d{4}-\\d\\d-\\d\\d[^<>=]*");

    /** Egenhofer's, with those of Oracle that the papers take over. */
    private static final Map<String, String> TOPOLOGY = spelt(
            "disjoint=geof:ehDisjoint(%s, %s)",
            "touch touches meet meets=geof:ehMeet(%s, %s)",
            "equal equals=geof:ehEquals(%s, %s)",
            "contains=geof:ehContains(%s, %s)",
            "covers=geof:ehCovers(%s, %s)",
            "inside=geof:ehInside(%s, %s)",
            "coveredby=geof:ehCoveredBy(%s, %s)",
            "overlap overlaps=geof:ehOverlap(%s, %s)",
            "overlapboundarydisjoint overlapbdydisjoint overlapbddisjoint=geof:relate(%s, %s, 'T*T*F*T**')",
            "overlapboundaryintersect overlapbdyintersect overlapbdinter=geof:relate(%s, %s, 'T*T*T*T**')",
            "anyinteract=geof:sfIntersects(%s, %s)");

    private static final Map<String, String> ALLEN = spelt(
            "before afterinv=time:intervalBefore", "after beforeinv=time:intervalAfter",
            "meet meets=time:intervalMeets", "metby meetsinv=time:intervalMetBy",
            "overlap overlaps=time:intervalOverlaps", "overlappedby overlapinv overlapsinv=time:intervalOverlappedBy",
            "starts=time:intervalStarts", "startedby startsinv=time:intervalStartedBy",
            "during=time:intervalDuring", "contains duringinv=time:intervalContains",
            "finishes=time:intervalFinishes", "finishedby finishesinv=time:intervalFinishedBy",
            "equal equals=time:intervalEquals", "anyinteract=strdf:PeriodIntersects");

    final Cursor in;

    /** The keywords of its own filters. */
    final Pattern filter;

    Operators(Cursor in, Pattern filter) {
        this.in = in;
        this.filter = filter;
    }

    /** Reads the call of one of its own functions, from its bracket on. Null where it has none of that name. */
    abstract @Nullable Expr call(String name, int place, QueryFailure.Work<List<Expr>> arguments) throws QueryFailure;

    private static Map<String, String> spelt(String... entries) {
        Map<String, String> meanings = new HashMap<>();
        for (String entry : entries) {
            Stream.of(entry.substring(0, entry.indexOf('=')).split(" ", -1))
                    .forEach(name -> meanings.put(name, entry.substring(entry.indexOf('=') + 1)));
        }
        return meanings;
    }

    /** Names are the same in any case, and with or without spaces and underscores. */
    static String simplified(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_]", "");
    }

    static boolean isRelation(String name) {
        return TOPOLOGY.containsKey(name) || ALLEN.containsKey(name);
    }

    Expr related(String relation, Expr left, Expr right) throws QueryFailure {
        boolean ofTimes =
                !TOPOLOGY.containsKey(relation) || (ALLEN.containsKey(relation) && (isTime(left) || isTime(right)));
        return Expr.of(
                ofTimes
                        ? "%s(%s, %s)"
                                .formatted(
                                        ALLEN.get(relation),
                                        time(left).text(),
                                        time(right).text())
                        : requireNonNull(TOPOLOGY.get(relation))
                                .formatted(space(left).planar(), space(right).planar()),
                Expr.Type.ANY,
                left.place());
    }

    /** Those of times that both have; null for any other name. */
    @Nullable
    Expr callOfTimes(String name, int place, QueryFailure.Work<List<Expr>> arguments) throws QueryFailure {
        if (name.equals("elapsedtime")) {
            List<Expr> two = counted(arguments.run(), 2, 2, place);
            return Expr.of(
                    "pelf:secondsBetween(%s, %s)"
                            .formatted(time(two.get(0)).text(), time(two.get(1)).text()),
                    Expr.Type.ANY,
                    place);
        }
        if (!name.equals("intersect") && !name.equals("range")) {
            return null;
        }
        String all = null;
        for (Expr period : counted(arguments.run(), 1, 32, place)) {
            all = all == null
                    ? time(period).text()
                    : "%s(%s, %s)"
                            .formatted(
                                    name.equals("range") ? "pelf:span" : "strdf:period_intersect",
                                    all,
                                    time(period).text());
        }
        return Expr.of("(" + all + ")", Expr.Type.TIME, place);
    }

    /** A call of geometries, after which a unit may follow. */
    Expr measured(String function, List<Expr> arguments, int geometries, int others, String unit, int place)
            throws QueryFailure {
        counted(arguments, geometries + others, geometries + others + 1, place);
        List<String> texts = new ArrayList<>();
        for (Expr argument : arguments) {
            texts.add(texts.size() < geometries ? space(argument).planar() : argument.text());
        }
        return Expr.of(
                "%s(%s%s)"
                        .formatted(
                                function,
                                String.join(", ", texts),
                                texts.size() > geometries + others ? "" : ", " + unit),
                others == 0 ? Expr.Type.ANY : Expr.Type.SPACE,
                place);
    }

    List<Expr> counted(List<Expr> arguments, int least, int most, int place) throws QueryFailure {
        if (arguments.size() < least || arguments.size() > most) {
            throw in.fault(
                    place,
                    "it takes %s arguments, not %s"
                            .formatted(least == most ? least : least + " to " + most, arguments.size()));
        }
        return arguments;
    }

    /** A string without a datatype is told by its form. */
    private static @Nullable Literal typed(Expr expression) {
        if (!(expression.constant() instanceof Literal literal)
                || !literal.getDatatype().equals(XSD.STRING)) {
            return expression.constant() instanceof Literal other ? other : null;
        }
        String text = literal.getLabel();
        return Terms.literal(
                text,
                WKT.matcher(text).matches()
                        ? GeometryFormat.WKT.datatype()
                        : !DATED.matcher(text).matches()
                                ? GeometryFormat.CONSTRAINTS.datatype()
                                : text.contains(",") ? Terms.PERIOD : XSD.DATETIME);
    }

    boolean isTime(Expr expression) throws QueryFailure {
        Literal literal = typed(expression);
        try {
            return expression.isTime()
                    || (literal != null
                            && (Parameter.PERIOD.accepts(literal.getDatatype())
                                    || (Parameter.FORMULA.accepts(literal.getDatatype())
                                            && Formula.parse(literal.getLabel()).isOfTimeAlone())));
        } catch (IllegalArgumentException e) {
            throw in.fault(expression.place(), e.getMessage());
        }
    }

    Expr space(Expr expression) throws QueryFailure {
        Literal literal = typed(expression);
        GeometryFormat format = literal == null ? null : GeometryFormat.of(literal.getDatatype());
        if (isTime(expression) || expression.projection() != null || (literal != null && format == null)) {
            throw in.fault(expression.place(), "a set in the plane is expected here");
        }
        try {
            // A reference system is checked later, when the known ones are at hand.
            if (literal != null && format != null && !literal.getLabel().matches("(?s).*(EPSG|epsg).*")) {
                format.read(literal.getLabel(), new ReferenceSystems(Map.of())).sound();
            }
        } catch (IllegalArgumentException e) {
            throw in.fault(expression.place(), e.getMessage());
        }
        return literal == null ? expression : Expr.constant(literal, Expr.Type.SPACE, expression.place());
    }

    /** As a period or an instant. */
    Expr time(Expr expression) throws QueryFailure {
        if (expression.type() == Expr.Type.TIME_SET) {
            return Expr.of("pelf:asPeriod(" + expression.text() + ")", Expr.Type.TIME, expression.place());
        }
        List<Expr> periods = times(expression);
        if (periods.size() > 1) {
            throw in.fault(expression.place(), "one period is expected here, and this time has " + periods.size());
        }
        return periods.get(0);
    }

    /** The periods that a constant is made of; any other expression is one. */
    List<Expr> times(Expr expression) throws QueryFailure {
        Literal literal = typed(expression);
        if (expression.type() == Expr.Type.SPACE) {
            throw in.fault(expression.place(), "a time is expected here");
        }
        if (literal == null || literal.getDatatype().equals(Terms.PERIOD)) {
            return List.of(literal == null ? expression : Expr.constant(literal, Expr.Type.TIME, expression.place()));
        }
        try {
            Value time = Parameter.NUMBER.accepts(literal.getDatatype())
                    ? Terms.literal("t = " + literal.getLabel(), GeometryFormat.CONSTRAINTS.datatype())
                    : literal;
            return StoredTerms.validTime(time, Instant.now()).stream()
                    .map(period -> Expr.constant(
                            period.start().equals(period.end())
                                    ? Terms.literal(Times.write(period.start()), XSD.DATETIME)
                                    : Terms.literal(period.toString(), Terms.PERIOD),
                            Expr.Type.TIME,
                            expression.place()))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw in.fault(expression.place(), e.getMessage());
        }
    }
}
