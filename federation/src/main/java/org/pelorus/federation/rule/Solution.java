package org.pelorus.federation.rule;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Sets;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.pelorus.alerts.rule.Match;
import org.pelorus.alerts.rule.Matches;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** A row of a rule's answer, and what its variables mean to the alert log. */
record Solution(BindingSet row, Match match) {
    private static final String VESSELS = Prefixes.BASE + "vessel/";
    private static final String ZONES = Prefixes.BASE + "zone/";
    private static final int LONGEST_TERM = 500;

    static IRI vesselIri(int mmsi) {
        return Terms.iri(VESSELS + mmsi);
    }

    static Solution of(BindingSet row) throws QueryFailure {
        long since = Matches.OPEN;
        long until = Matches.OPEN;
        if (row.hasBinding(RuleQuery.TIME)) {
            Period period = period(row, RuleQuery.TIME);
            since = Math.max(0, period.start().toEpochMilli());
            until = Math.min(Matches.OPEN, Math.max(since, period.end().toEpochMilli()));
        }
        int mmsi = (int) number(row, RuleQuery.VESSEL, VESSELS);
        if (mmsi == 0) {
            throw QueryFailure.invalid(
                    "?vessel is %s, which is not a vessel.".formatted(row.getValue(RuleQuery.VESSEL)));
        }
        int other = (int) number(row, "other", VESSELS);
        return new Solution(
                row,
                new Match(
                        mmsi,
                        other == mmsi ? 0 : other,
                        number(row, "zone", ZONES),
                        since,
                        until,
                        row.hasBinding("raisedAt")
                                ? period(row, "raisedAt").start().toEpochMilli()
                                : since,
                        terms(row)));
    }

    /** 0 where it is not a thing of that kind. */
    private static long number(BindingSet row, String variable, String namespace) {
        return row.getValue(variable) instanceof IRI thing
                        && thing.stringValue().matches(Pattern.quote(namespace) + "\\d{1,9}")
                ? Long.parseLong(thing.stringValue().substring(namespace.length()))
                : 0;
    }

    private static Period period(BindingSet row, String variable) throws QueryFailure {
        Value time = row.getValue(variable);
        try {
            return Parameter.typeOf(time).equals(Terms.PERIOD)
                    ? Period.parse(time.stringValue(), Instant::now)
                    : Period.closed(Times.parse(time.stringValue()), Times.parse(time.stringValue()));
        } catch (IllegalArgumentException e) {
            throw QueryFailure.invalid("?%s is %s, which is not a time.".formatted(variable, time));
        }
    }

    /** Without periods and geometries, which are long and grow with every fix. */
    private static String terms(BindingSet row) {
        ObjectNode terms = JsonNodeFactory.instance.objectNode();
        for (String name :
                new TreeSet<>(Sets.filter(row.getBindingNames(), variable -> !variable.startsWith("number__")))) {
            Value value = row.getValue(name);
            IRI type = Parameter.typeOf(value);
            String text = value.stringValue().replace("\0", "");
            if (Parameter.NUMBER.accepts(type) && text.matches("[+-]?\\d{1,30}(\\.\\d{1,30})?([eE][+-]?\\d{1,2})?")) {
                terms.put(name, new BigDecimal(text));
            } else if (!Set.of(RuleQuery.VESSEL, RuleQuery.TIME, "raisedAt").contains(name)
                    && !type.equals(Terms.PERIOD)
                    && !Parameter.GEOMETRY.accepts(type)) {
                terms.put(name, StringUtils.abbreviate(text, LONGEST_TERM));
            }
        }
        return terms.toString();
    }
}
