package org.pelorus.federation.statement;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.constraint.Formula;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.PointSets;
import org.pelorus.obda.value.ReferenceSystems;
import org.pelorus.obda.value.Shape;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** A term as the tables have it. Its form is its kind, a space and its text; the SQL function rdf_id makes the same ids. */
public final class StoredTerms {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private StoredTerms() {}

    static String kind(Value term) {
        return term instanceof Literal literal
                ? literal.getLanguage()
                        .map(language -> "@" + language)
                        .orElseGet(() -> literal.getDatatype().stringValue())
                : term.isIRI() ? "iri" : "blank";
    }

    public static String form(Value term) {
        return kind(term) + " " + term.stringValue();
    }

    /** In SQL, the form of the term with an id. */
    public static String formOf(String id) {
        return "(SELECT kind || ' ' || text FROM pelorus.rdf_term WHERE id = " + id + ")";
    }

    public static Value ofForm(String form) {
        String kind = form.substring(0, form.indexOf(' '));
        String text = form.substring(kind.length() + 1);
        return switch (kind) {
            case "iri" -> VALUES.createIRI(text);
            case "blank" -> VALUES.createBNode(text);
            default ->
                kind.startsWith("@")
                        ? VALUES.createLiteral(text, kind.substring(1))
                        : VALUES.createLiteral(text, VALUES.createIRI(kind));
        };
    }

    public static long id(Value term) {
        String kind = kind(term);
        return (hash((kind.startsWith("@") ? kind.toLowerCase(Locale.ROOT) : kind) + " " + term.stringValue()) & ~3L)
                | TermKind.of(term).code;
    }

    static String ids(Value... terms) {
        return Stream.of(terms).map(term -> String.valueOf(id(term))).collect(Collectors.joining(", "));
    }

    /** 0 for the default graph. */
    public static long graphId(@Nullable Resource graph) {
        return graph == null ? 0 : id(graph);
    }

    public static long datasetId(String name) {
        return hash(name);
    }

    @SuppressWarnings(
            "deprecation") // It only spreads ids, and PostgreSQL has the same function. Storing finds any collision.
    private static long hash(String text) {
        return Long.reverseBytes(Hashing.md5().hashString(text, UTF_8).asLong());
    }

    /** Null for a term of another type. Throws an IllegalArgumentException for a bad one. */
    public static @Nullable Shape geometry(Value term, ReferenceSystems systems) {
        GeometryFormat format = GeometryFormat.of(Parameter.typeOf(term));
        if (format == GeometryFormat.CONSTRAINTS
                && Formula.parse(term.stringValue()).isOfTimeAlone()) {
            return null;
        }
        return format == null ? null : format.read(term.stringValue(), systems).sound();
    }

    /** Likewise, of a period or an instant. */
    public static @Nullable Period period(Value term, Instant now) {
        IRI type = Parameter.typeOf(term);
        if (!Parameter.PERIOD.accepts(type)) {
            return null;
        }
        Period period = type.equals(Terms.PERIOD)
                ? Period.parse(term.stringValue(), () -> now)
                : Period.closed(Times.parse(term.stringValue()), Times.parse(term.stringValue()));
        if (!Period.ALWAYS.contains(period)) {
            throw new IllegalArgumentException("it lies outside the years 1 to 9999");
        }
        return period;
    }

    /** As PostgreSQL reads a tstzrange. */
    public static String range(Period period) {
        return period.toString().replace("UC", "");
    }

    /** The periods of a triple's fourth term. Throws an IllegalArgumentException that names a bad one. */
    public static List<Period> validTime(Value term, Instant now) {
        try {
            IRI type = Parameter.typeOf(term);
            if (Parameter.FORMULA.accepts(type)) {
                List<Period> periods = PointSets.periods(Formula.parse(term.stringValue()));
                if (periods.isEmpty()) {
                    throw new IllegalArgumentException("it has no instant");
                }
                return periods;
            }
            Period period = period(
                    type.stringValue().equals(Terms.STRDF + "validTime")
                            ? Terms.literal(term.stringValue(), Terms.PERIOD)
                            : term,
                    now);
            if (period == null) {
                throw new IllegalArgumentException("it is no strdf:period, xsd:dateTime or strdf:SemiLinearPointSet");
            }
            return List.of(period);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "%s cannot be a valid time: %s".formatted(quoted(term), e.getMessage()), e);
        }
    }

    static String quoted(Value term) {
        return "\"" + StringUtils.abbreviate(term.stringValue().strip(), 80) + "\"";
    }
}
