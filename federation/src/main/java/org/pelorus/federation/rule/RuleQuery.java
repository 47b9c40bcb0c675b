package org.pelorus.federation.rule;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.algebra.DescribeOperator;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Slice;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.parser.ParsedBooleanQuery;
import org.eclipse.rdf4j.query.parser.ParsedGraphQuery;
import org.eclipse.rdf4j.query.parser.ParsedQuery;
import org.eclipse.rdf4j.query.parser.ParsedTupleQuery;
import org.jspecify.annotations.Nullable;
import org.pelorus.alerts.rule.Backlog;
import org.pelorus.alerts.rule.Classification;
import org.pelorus.alerts.rule.Episodes;
import org.pelorus.alerts.rule.Matches;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.federation.dialect.Dialect;
import org.pelorus.federation.engine.QueryEngine;
import org.pelorus.federation.plan.Plan;
import org.pelorus.federation.syntax.Construction;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Vocabulary;
import org.pelorus.obda.query.Algebra;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Terms;
import org.pelorus.trajectory.database.Sql;
import org.pelorus.trajectory.earth.Span;

/** What a rule asks. A SELECT raises alerts, and a CONSTRUCT classifies. */
public final class RuleQuery {
    static final String VESSEL = "vessel";
    static final String TIME = "time";

    /** A run on more vessels asks about all, and passes over the others' solutions. */
    static final int MOST_NAMED = 500;

    /** What lasts may be settled after its end: a move, once the stop that follows it is recognised. */
    private static final Duration LOOK_BACK = Duration.ofHours(1);

    private static final Pattern NOT_TO_ASSIGN =
            Pattern.compile("https://w3id\\.org/pelorus/.*|http://www\\.(opengis\\.net|w3\\.org)/.*");

    private static final Pattern OF_ALERTS =
            Pattern.compile(Pattern.quote(Terms.PEL) + "(.*Alert.*|byRule|raisedAt|hasSeverity|hasMessage)");

    /** That the value of a variable is of a class. */
    private record Assignment(String variable, IRI type) {}

    private final Rule rule;
    private final String sparql;
    private final TupleExpr pattern;
    private final List<Assignment> assignments = new ArrayList<>();

    /** Refuses one that cannot be a rule. */
    public RuleQuery(Rule rule) throws QueryFailure {
        this.rule = rule;
        this.sparql = Swrl.asSparql(rule.text());
        ParsedQuery query = Dialect.declaredIn(sparql).parse(sparql);
        TupleExpr root = query.getTupleExpr() instanceof QueryRoot wrapper ? wrapper.getArg() : query.getTupleExpr();
        if (query instanceof ParsedBooleanQuery || root instanceof DescribeOperator || query.getDataset() != null) {
            throw QueryFailure.invalid(
                    "A rule is a SELECT, which raises alerts, or a CONSTRUCT, which classifies. It has no FROM.");
        }
        this.pattern = query instanceof ParsedGraphQuery ? ofTemplate(root) : root;
        if (pattern instanceof Slice) {
            throw QueryFailure.invalid("A rule has no LIMIT or OFFSET, since it runs on a few vessels at a time.");
        }
        if (!Algebra.bindable(pattern).contains(VESSEL)) {
            throw QueryFailure.invalid(
                    "A rule must bind ?vessel, and a SELECT must select it: give the vessel's variable that name.");
        }
        for (MatchResult placeholder :
                Episodes.PLACEHOLDER.matcher(rule.message()).results().toList()) {
            if (!Algebra.bindable(pattern).contains(placeholder.group(1))) {
                throw QueryFailure.invalid("The message has %s, and the rule selects no ?%s."
                        .formatted(placeholder.group(), placeholder.group(1)));
            }
        }
    }

    private TupleExpr ofTemplate(TupleExpr root) throws QueryFailure {
        Construction construction = Construction.of(root);
        for (List<String> triple : construction.triples()) {
            Map<String, Value> constants = construction.constants();
            if (!RDF.TYPE.equals(constants.get(triple.get(1)))
                    || !(constants.get(triple.get(2)) instanceof IRI type)
                    || !Algebra.bindable(construction.pattern()).contains(triple.get(0))) {
                throw QueryFailure.invalid(
                        "The template of a rule has only triples such as ?trip a pel:RoutineTraffic, of variables that its pattern binds.");
            }
            if (!type.stringValue().matches("[^\\x00-\\x20<>\"{}|^`\\\\]{1,500}")
                    || !isAssignable(type.stringValue())) {
                throw QueryFailure.invalid(
                        "A rule cannot assign %s. It can assign pel:RoutineTraffic, or a class in a namespace of your own."
                                .formatted(Prefixes.shorten(type.stringValue())));
            }
            assignments.add(new Assignment(triple.get(0), type));
        }
        Set<String> names = new LinkedHashSet<>(List.of(VESSEL, TIME));
        assignments.forEach(assignment -> names.add(assignment.variable));
        names.retainAll(Algebra.bindable(construction.pattern()));
        return construction.pattern() instanceof Slice
                ? construction.pattern()
                : Algebra.project(construction.pattern(), names);
    }

    public String sparql() {
        return sparql;
    }

    /** Empty for a rule that raises alerts. */
    public Set<String> classes() {
        return assignments.stream()
                .map(assignment -> assignment.type.stringValue())
                .collect(Collectors.toSet());
    }

    /** The classes that it asks about, and those under them. One that classifies awaits none, since two could wait for each other. */
    Set<String> awaited(Vocabulary vocabulary) {
        return Algebra.constants(pattern).stream()
                .filter(constant -> constant.isIRI() && assignments.isEmpty())
                .flatMap(type -> vocabulary.below(type, RDFS.SUBCLASSOF).stream())
                .map(Value::stringValue)
                .collect(Collectors.toSet());
    }

    /** Whether it asks about alerts, or about a class that a rule may assign. */
    public boolean followsFindings() {
        return Algebra.constants(pattern).stream()
                .filter(Value::isIRI)
                .map(Value::stringValue)
                .anyMatch(term -> OF_ALERTS.matcher(term).matches() || isAssignable(term));
    }

    private static boolean isAssignable(String type) {
        return Definitions.OPEN_CLASSES.contains(type)
                || !NOT_TO_ASSIGN.matcher(type).matches();
    }

    private boolean mentions(String term) {
        return Algebra.constants(pattern).contains(Terms.iri(Terms.PEL + term));
    }

    boolean readsTheClock() {
        return Algebra.find(pattern, FunctionCall.class).stream()
                .anyMatch(call -> call.getURI().equals("NOW"));
    }

    Matches.Timing timing() {
        return !hasTime()
                ? Matches.Timing.NONE
                : readsTheClock() || mentions("hasCurrentLocation") || mentions("isOngoing")
                        ? Matches.Timing.PRESENT
                        : Matches.Timing.HISTORY;
    }

    private boolean hasTime() {
        return Algebra.bindable(pattern).contains(TIME);
    }

    /** Refuses what the graph shows to be a mistake, also one that a query would only be told of. */
    public void check(QueryEngine engine, Cancellation cancellation) throws QueryFailure {
        Vocabulary vocabulary = engine.graph().vocabulary();
        for (Assignment assignment : assignments) {
            if (vocabulary.known().contains(assignment.type)
                    && !vocabulary.classes().contains(assignment.type)
                    && !vocabulary.ontology().contains(assignment.type, RDF.TYPE, OWL.CLASS)
                    && !vocabulary.ontology().contains(assignment.type, RDF.TYPE, RDFS.CLASS)
                    && !vocabulary.ontology().contains(assignment.type, RDFS.SUBCLASSOF, null)) {
                throw QueryFailure.invalid(
                        "%s is known, and not as a class.".formatted(Prefixes.shorten(assignment.type.stringValue())));
            }
        }
        List<String> notes =
                plan(engine, null, Span.ALWAYS, Instant.EPOCH, cancellation).notes();
        if (!notes.isEmpty()) {
            throw QueryFailure.invalid(
                    notes.get(0)
                            .replaceFirst(
                                    "strdf:PeriodIntersects is an error for (\\?\\S+):.*",
                                    "The time of a rule is an instant or a period, and $1 is a thing; take its strdf:hasTime or pel:hasDateTime."));
        }
    }

    private Plan plan(
            QueryEngine engine, @Nullable Set<Integer> vessels, Span span, Instant now, Cancellation cancellation)
            throws QueryFailure {
        QueryRoot root = new QueryRoot(pattern.clone());
        if (hasTime()) {
            Narrowing.toSpan(root, span);
        }
        if (vessels != null) {
            Narrowing.toVessels(root, vessels.stream().map(Solution::vesselIri).toList());
        }
        Narrowing.setClock(root, now);
        return engine.plan(new ParsedTupleQuery(root), null, cancellation);
    }

    /** Those that are new to the claim's vessels. */
    List<Solution> solutions(QueryEngine engine, Backlog.Claim claim, Cancellation cancellation) throws QueryFailure {
        long back = mentions("hasDateTime") ? 0 : LOOK_BACK.toMillis();
        Span all = claim.span();
        return solutions(
                        plan(
                                engine,
                                claim.vessels().size() > MOST_NAMED
                                        ? null
                                        : claim.vessels().keySet(),
                                new Span(Math.max(0, all.since() - back), all.until()),
                                all.end(),
                                cancellation),
                        cancellation)
                .stream()
                .filter(solution -> {
                    Span own = claim.vessels().get(solution.match().mmsi());
                    return own != null
                            && (!hasTime()
                                    || own.overlaps(
                                            solution.match().since(),
                                            solution.match().until() + back));
                })
                .toList();
    }

    /** Of all vessels. */
    List<Solution> solutions(QueryEngine engine, Span span, Instant now, Cancellation cancellation)
            throws QueryFailure {
        return solutions(plan(engine, null, span, now, cancellation), cancellation);
    }

    private List<Solution> solutions(Plan plan, Cancellation cancellation) throws QueryFailure {
        List<Solution> solutions = new ArrayList<>();
        for (BindingSet row : QueryEngine.solutions(plan, cancellation)) {
            if (row.hasBinding(VESSEL)) {
                solutions.add(Solution.of(row));
            }
        }
        return solutions;
    }

    List<Classification> classifications(List<Solution> solutions) {
        return solutions.stream()
                .flatMap(solution -> assignments.stream()
                        .filter(assignment -> solution.row().getValue(assignment.variable) instanceof IRI)
                        .map(assignment -> new Classification(
                                solution.match().mmsi(),
                                assignment.type.stringValue(),
                                solution.row().getValue(assignment.variable).stringValue(),
                                hasTime() ? solution.match().since() : null)))
                .toList();
    }

    /** What it would have raised or classified in a span of the past. Nothing is stored. */
    public Trial tryOn(Span span, QueryEngine engine, DataSource database, Cancellation cancellation)
            throws QueryFailure, SQLException {
        check(engine, cancellation);
        long newest;
        try (Connection connection = database.getConnection()) {
            newest = Long.parseLong(
                    Sql.text(connection, "SELECT coalesce(max(epoch_ms(reported_at)), 0)::text FROM current_position"));
        }
        List<Solution> solutions =
                solutions(engine, span, Instant.ofEpochMilli(Math.min(newest, span.until())), cancellation);
        List<String> notes = timing() == Matches.Timing.HISTORY
                ? List.of()
                : List.of(
                        hasTime()
                                ? "This rule asks how things are now, so its trial shows one moment and not all that it would have raised."
                                : "This rule has no ?time, so its trial shows how things are now, whatever the span.");
        if (!assignments.isEmpty()) {
            return new Trial(
                    notes,
                    List.of(),
                    classifications(solutions).stream()
                            .map(found -> new TreeMap<>(Map.of("thing", found.thing(), "class", found.type())))
                            .distinct()
                            .toList());
        }
        try (Connection connection = database.getConnection()) {
            return new Trial(
                    notes,
                    new Matches(rule, connection)
                            .preview(solutions.stream().map(Solution::match).toList()),
                    List.of());
        }
    }

    /** It has alerts or classes, not both. */
    public record Trial(List<String> notes, List<ObjectNode> alerts, List<? extends Map<String, String>> classified) {}
}
