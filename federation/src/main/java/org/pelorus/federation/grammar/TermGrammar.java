package org.pelorus.federation.grammar;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.common.net.ParsedIRI;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.federation.syntax.SparqlSyntax;
import org.pelorus.obda.query.QueryFailure;
import org.pelorus.obda.value.Period;
import org.pelorus.obda.value.PointSets;
import org.pelorus.obda.value.Terms;
import org.pelorus.obda.value.Times;

/** Prologues, IRIs, literals and variables. */
public final class TermGrammar {
    public static final Pattern IRI_REFERENCE = Pattern.compile("<[^<>\"{}|^`\\x00-\\x20]*+>");
    public static final Pattern STRING = Pattern.compile(SparqlSyntax.STRING, Pattern.DOTALL);

    private static final String PREFIX = "(?:\\p{L}[\\p{L}\\p{N}_.-]*+)?:";
    private static final String LETTERS = "(?:[\\p{L}\\p{M}\\p{N}_:·-]|%\\p{XDigit}{2}|\\\\\\p{Punct})++";
    private static final String LOCAL = "(?:" + LETTERS + "(?:\\.++" + LETTERS + ")*+)?";
    private static final Pattern PREFIX_ALONE = Pattern.compile(PREFIX);
    private static final Pattern NAME = Pattern.compile(PREFIX + LOCAL);

    /** The papers write usgov:congress/house. A slash before another name makes a path. */
    private static final Pattern NAME_WITH_SLASHES =
            Pattern.compile(PREFIX + LOCAL + "(?:/(?!" + PREFIX + "|a\\b)" + LETTERS + ")*+");

    private static final Pattern BROKEN_STRING = Pattern.compile("\"(?!\"\")(?:[^\"\\\\]++|\\\\.)*+\"");
    private static final Pattern VARIABLE = Pattern.compile("[?$][\\p{L}\\p{N}_]++");
    private static final Pattern ANY_VARIABLE = Pattern.compile("[?$%#][\\p{L}\\p{N}_]++");
    private static final Pattern BLANK = Pattern.compile("_:[\\p{L}\\p{N}_-]++(?:\\.++[\\p{L}\\p{N}_-]++)*+");
    private static final Pattern LANGUAGE = Pattern.compile("@[a-zA-Z]++(?:-[a-zA-Z0-9]++)*+");
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(?:(?:\\d++\\.?\\d*+|\\.\\d++)[eE][+-]?\\d++|\\d*+\\.\\d++|\\d++)");
    private static final Pattern INSTANT =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\d(?:T\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d++)?)?(?:Z|[+-]\\d\\d:\\d\\d)?)?");
    private static final Pattern INTERVAL = Pattern.compile("\\[\\s*+[\\d-][^\\[\\](),]*+,[^\\[\\](),]++[\\])]");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u\\p{XDigit}{4}|U\\p{XDigit}{8}|.)", Pattern.DOTALL);

    private final Cursor in;
    private final boolean dialect;
    private final Map<String, String> declared = new LinkedHashMap<>();
    private String base;

    /** A dialect has % and # variables, bare times, and strings of several lines. */
    public TermGrammar(Cursor in, boolean dialect, String base) {
        this.in = in;
        this.dialect = dialect;
        this.base = base;
    }

    public void prologue() throws QueryFailure {
        while (in.sees("BASE") || in.sees("PREFIX")) {
            if (in.take("BASE")) {
                base = reference().stringValue();
            } else if (in.take("PREFIX")) {
                String prefix = in.expect(PREFIX_ALONE, "a prefix such as ex:");
                declared.put(
                        prefix.substring(0, prefix.length() - 1), reference().stringValue());
            }
        }
    }

    public Map<String, String> prefixes() {
        return declared;
    }

    /** What has been declared so far, in one line. */
    public String declarations() {
        return declared.entrySet().stream()
                .map(prefix -> "PREFIX %s: <%s> ".formatted(prefix.getKey(), prefix.getValue()))
                .collect(Collectors.joining("", "BASE <" + base + "> ", ""));
    }

    private IRI reference() throws QueryFailure {
        int start = in.place();
        String written = in.expect(IRI_REFERENCE, "an IRI");
        try {
            String text = unescaped(written.substring(1, written.length() - 1));
            if (!IRI_REFERENCE.matcher("<" + text + ">").matches() || text.contains("\\")) {
                throw new IllegalArgumentException("it has a character that an IRI cannot have");
            }
            return Terms.iri(
                    text.matches("[a-zA-Z][\\w+.-]*:.*")
                            ? text
                            : ParsedIRI.create(base).resolve(text));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw in.fault(start, written + " is no IRI: " + e.getMessage());
        }
    }

    public boolean seesIri() {
        return in.sees(IRI_REFERENCE) || in.sees(NAME);
    }

    public IRI iri() throws QueryFailure {
        int start = in.place();
        String name = in.take(dialect ? NAME_WITH_SLASHES : NAME);
        if (name == null) {
            return reference();
        }
        String prefix = name.substring(0, name.indexOf(':'));
        String namespace = declared.getOrDefault(prefix, Prefixes.PREDECLARED.get(prefix));
        if (namespace == null) {
            throw in.fault(start, "the prefix \"" + prefix + ":\" is not declared");
        }
        String local = name.substring(prefix.length() + 1).replaceAll("\\\\(.)", "$1");
        if (!IRI_REFERENCE.matcher("<" + local + ">").matches() || local.contains("\\")) {
            throw in.fault(start, name + " has a character that an IRI cannot have");
        }
        return Terms.iri(namespace + local);
    }

    /** Null where none comes. */
    public @Nullable Term variable() {
        String written = in.take(dialect ? ANY_VARIABLE : VARIABLE);
        return written == null
                ? null
                : new Term(
                        written.startsWith("%")
                                ? Term.Sort.SPATIAL
                                : written.startsWith("#") ? Term.Sort.TEMPORAL : Term.Sort.VARIABLE,
                        written.substring(1),
                        null);
    }

    /** Null where none comes. */
    public @Nullable Literal literal() throws QueryFailure {
        int start = in.place();
        try {
            Literal time = dialect ? bareTime() : null;
            String number = time == null ? in.take(NUMBER) : null;
            if (number != null) {
                return Terms.literal(
                        number,
                        number.matches(".*[eE].*") ? XSD.DOUBLE : number.contains(".") ? XSD.DECIMAL : XSD.INTEGER);
            }
            return time != null
                    ? time
                    : in.take("true") ? BooleanLiteral.TRUE : in.take("false") ? BooleanLiteral.FALSE : quoted();
        } catch (IllegalArgumentException e) {
            throw in.fault(start, e.getMessage());
        }
    }

    private @Nullable Literal bareTime() {
        String interval = in.take(INTERVAL);
        if (interval != null) {
            String dated = Pattern.compile("(?<=[\\[,])\\s*(-?\\d+(?:\\.\\d+)?)\\s*(?=[,\\])])")
                    .matcher(interval)
                    .replaceAll(seconds -> Times.write(PointSets.instant(new BigDecimal(seconds.group(1)))));
            Period.parse(dated, Instant::now);
            return Terms.literal(dated, Terms.PERIOD);
        }
        String instant = in.take(INSTANT);
        return instant == null ? null : Terms.literal(Times.write(Times.parse(instant)), XSD.DATETIME);
    }

    private @Nullable Literal quoted() throws QueryFailure {
        String written = in.take(STRING);
        written = written == null && dialect ? in.take(BROKEN_STRING) : written;
        if (written == null) {
            if (in.sees("\"") || in.sees("'")) {
                throw new IllegalArgumentException("the string does not end");
            }
            return null;
        }
        int quotes = written.length() >= 6 && (written.startsWith("\"\"\"") || written.startsWith("'''")) ? 3 : 1;
        String label = unescaped(written.substring(quotes, written.length() - quotes));
        String language = in.take(LANGUAGE);
        return language != null
                ? SimpleValueFactory.getInstance().createLiteral(label, language.substring(1))
                : Terms.literal(label, in.take("^^") ? iri() : XSD.STRING);
    }

    private static String unescaped(String text) {
        return ESCAPE.matcher(text).replaceAll(escape -> {
            String code = escape.group().substring(1);
            int simple = "tbnrf\"'\\".indexOf(code);
            if (code.length() == 1 && simple < 0) {
                throw new IllegalArgumentException(escape.group() + " is no escape");
            }
            return Matcher.quoteReplacement(Character.toString(
                    code.length() == 1
                            ? "\t\b\n\r\f\"'\\".charAt(simple)
                            : Integer.parseUnsignedInt(code.substring(1), 16)));
        });
    }

    public Term term() throws QueryFailure {
        Term variable = variable();
        if (variable != null) {
            return variable;
        }
        String blank = in.take(BLANK);
        if (blank != null) {
            return new Term(Term.Sort.BLANK, blank.substring(2), null);
        }
        Value value = seesIri() ? iri() : literal();
        if (value == null) {
            throw in.expected("a variable, an IRI or a literal");
        }
        return Term.of(value);
    }
}
