package org.pelorus.federation.dialect;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** Those of Perry, Jain and Sheth's SPARQL-ST, in which relations are functions. */
final class SparqlStOperators extends Operators {
    private static final Pattern FILTER = Pattern.compile("(?i)(SPATIAL|TEMPORAL)\\s*FILTER(?![\\w:])");
    private static final Pattern WKT_PART = Pattern.compile("[^()]++");
    private static final Pattern ITEM = Pattern.compile("[^,()]++");
    private static final Pattern FIELD = Pattern.compile("(?i)YYYY|MM|DD|HH24|HH|MI|SS|.");
    private static final Map<String, String> FIELDS =
            Map.of("YYYY", "uuuu", "MM", "M", "DD", "d", "HH24", "H", "HH", "H", "MI", "m", "SS", "s");

    SparqlStOperators(Cursor in) {
        super(in, FILTER);
    }

    @Override
    @Nullable
    Expr call(String name, int place, QueryFailure.Work<List<Expr>> arguments) throws QueryFailure {
        if (isRelation(name)) {
            List<Expr> two = counted(arguments.run(), 2, 2, place);
            // SPARQL has a CONTAINS of its own.
            return name.equals("contains")
                            && two.stream().allMatch(side -> side.type() == Expr.Type.ANY)
                            && two.get(1).constant() instanceof Literal part
                            && part.getDatatype().equals(XSD.STRING)
                    ? Expr.of(
                            "CONTAINS(%s, %s)"
                                    .formatted(two.get(0).text(), two.get(1).text()),
                            Expr.Type.ANY,
                            place)
                    : related(name, two.get(0), two.get(1));
        }
        return switch (name) {
            case "geom" -> geometry();
            case "interval" -> interval(place);
            case "distance" -> measured("geof:distance", arguments.run(), 2, 0, "uom:metre", place);
            default -> callOfTimes(name, place, arguments);
        };
    }

    private Expr geometry() throws QueryFailure {
        in.expect("(");
        int start = in.place();
        return space(Expr.constant(
                Terms.literal(unquoted(bracketed()), GeometryFormat.WKT.datatype()), Expr.Type.SPACE, start));
    }

    /** Up to the bracket that closes the one before it. */
    private String bracketed() throws QueryFailure {
        StringBuilder text = new StringBuilder();
        while (!in.take(")")) {
            text.append(in.take("(") ? "(" + in.nested(this::bracketed) + ")" : in.expect(WKT_PART, "\")\""));
        }
        return text.toString();
    }

    private static String unquoted(String text) {
        return text.strip().replaceFirst("(?s)^([\"'])(.*)\\1$", "$2");
    }

    /** Such as interval(04:02:2008, 05:02:2008, MM:DD:YYYY). Without a format, the times are in ISO 8601. */
    private Expr interval(int place) throws QueryFailure {
        in.expect("(");
        String start = unquoted(in.expect(ITEM, "a time"));
        in.expect(",");
        String end = unquoted(in.expect(ITEM, "a time"));
        String format = in.take(",") ? unquoted(in.expect(ITEM, "a format such as MM:DD:YYYY")) : "";
        in.expect(")");
        try {
            return Expr.constant(
                    Terms.literal(
                            Period.closed(instant(start, format), instant(end, format))
                                    .toString(),
                            Terms.PERIOD),
                    Expr.Type.TIME,
                    place);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw in.fault(place, "the interval cannot be read: " + e.getMessage());
        }
    }

    private static Instant instant(String text, String format) {
        if (format.isEmpty()) {
            return text.equals("UC") ? Times.UC : Times.parse(text);
        }
        DateTimeFormatterBuilder parser = new DateTimeFormatterBuilder();
        FIELD.matcher(format).results().forEach(field -> {
            String pattern = FIELDS.get(field.group().toUpperCase(Locale.ROOT));
            if (pattern == null) {
                parser.appendLiteral(field.group());
            } else {
                parser.appendPattern(pattern.length() == 1 && format.matches("\\w+") ? pattern.repeat(2) : pattern);
            }
        });
        return LocalDateTime.parse(
                        text,
                        parser.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1)
                                .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
                                .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
                                .toFormatter(Locale.ROOT)
                                .withResolverStyle(ResolverStyle.STRICT))
                .toInstant(ZoneOffset.UTC);
    }
}
