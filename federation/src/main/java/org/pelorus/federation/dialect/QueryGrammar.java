package org.pelorus.federation.dialect;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.grammar.TermGrammar;
import org.pelorus.obda.query.QueryFailure;

/** A dialect's SELECT or ASK, as SPARQL. */
final class QueryGrammar {
    private static final Pattern END_OF_COLUMNS = Pattern.compile("(?i)\\{|(WHERE|FROM)(?![\\w:])|$");
    private static final Pattern END_OF_MODIFIER =
            Pattern.compile("(?i)}|(HAVING|ORDER|LIMIT|OFFSET|VALUES)(?![\\w:])|$");
    private static final Pattern END_OF_TRIPLES = Pattern.compile(
            "(?i)[.{}]|([ST]-FILTER|(SPATIAL|TEMPORAL)?\\s*FILTER|OPTIONAL|MINUS|BIND|VALUES|GRAPH|SERVICE)(?![\\w:])");
    private static final Pattern SLICE = Pattern.compile("(?i)(LIMIT|OFFSET)(?![\\w:])");
    private static final Pattern COUNT = Pattern.compile("\\d{1,18}");
    private static final Pattern CALL = Pattern.compile("[A-Za-z]\\w*+(?=\\s*\\()");

    private final Cursor in;
    private final TermGrammar terms;
    private final Variables variables;
    private final Operators operators;
    private final PatternGrammar patterns;
    private final ExpressionGrammar expressions;

    QueryGrammar(Cursor in, TermGrammar terms, Variables variables, Operators operators) {
        this.in = in;
        this.terms = terms;
        this.variables = variables;
        this.operators = operators;
        this.patterns = new PatternGrammar(in, terms, variables, operators);
        this.expressions = new ExpressionGrammar(in, terms, variables, operators, () -> group(new HashSet<>()));
    }

    /** The user's prefixes are expanded, so that those of the functions here keep their meanings. */
    String query() throws QueryFailure {
        terms.prologue();
        if (!in.sees("SELECT") && !in.sees("ASK")) {
            throw in.expected("SELECT or ASK");
        }
        String query = in.take("ASK") ? "ASK " + where(new HashSet<>()) : select(new HashSet<>());
        if (!in.atEnd()) {
            throw in.expected("the end");
        }
        return query;
    }

    private String select(Set<String> visible) throws QueryFailure {
        in.expect("SELECT");
        String head = "SELECT " + (in.take("DISTINCT") ? "DISTINCT " : in.take("REDUCED") ? "REDUCED " : "");
        Map<String, String> columns = new LinkedHashMap<>();
        if (!in.take("*")) {
            do {
                column(columns);
            } while (in.take(",") || !in.sees(END_OF_COLUMNS));
        }
        Set<String> inside = new LinkedHashSet<>();
        String where = where(inside);
        visible.addAll(columns.isEmpty() ? inside : columns.keySet());
        return head
                + (!columns.isEmpty()
                        ? String.join(" ", columns.values())
                        : inside.isEmpty() ? "*" : String.join(" ", inside))
                + " " + where + modifiers();
    }

    /** One without AS is named after its function, or else result. */
    private void column(Map<String, String> columns) throws QueryFailure {
        int start = in.place();
        String name = "?" + requireNonNullElse(in.take(CALL), "result").toLowerCase(Locale.ROOT);
        in.returnTo(start);
        boolean bracketed = in.take("(");
        Expr value = expressions.expression();
        if (bracketed && !in.sees("AS")) {
            bracketed = false;
            in.returnTo(start);
            value = expressions.expression();
        }
        if (in.take("AS")) {
            name = target(value);
        } else if (value.text().matches("\\?[\\p{L}\\p{N}_]+")) {
            columns.put(value.text(), value.text());
            return;
        } else {
            String stem = name;
            for (int number = 2; columns.containsKey(name); number++) {
                name = stem + number;
            }
        }
        if (bracketed) {
            in.expect(")");
        }
        columns.put(name, "(" + value.text() + " AS " + name + ")");
    }

    private String target(Expr value) throws QueryFailure {
        int start = in.place();
        Term variable = terms.variable();
        if (variable == null) {
            throw in.expected("a variable");
        }
        if (value.type() == Expr.Type.TIME) {
            variables.markAsTime(variable);
        }
        return variables.use(variable, start).text();
    }

    private String where(Set<String> visible) throws QueryFailure {
        StringBuilder text = new StringBuilder();
        while (in.take("FROM")) {
            text.append(in.take("NAMED") ? "FROM NAMED " : "FROM ")
                    .append(Term.text(terms.iri()))
                    .append(' ');
        }
        in.take("WHERE");
        return text + group(visible);
    }

    private String modifiers() throws QueryFailure {
        StringBuilder text = new StringBuilder();
        for (String clause : List.of("GROUP BY", "HAVING", "ORDER BY")) {
            if (in.take(clause.replace(" BY", ""))) {
                if (clause.endsWith("BY")) {
                    in.expect("BY");
                }
                text.append(' ').append(clause);
                do {
                    String direction = in.take("DESC") ? "DESC" : in.take("ASC") ? "ASC" : "";
                    String key = expressions.primary().text();
                    text.append(' ')
                            .append(
                                    clause.startsWith("GROUP") && key.startsWith("?")
                                            ? key
                                            : direction + "(" + key + ")");
                } while (in.take(",") || !in.sees(END_OF_MODIFIER));
            }
        }
        for (String slice = in.take(SLICE); slice != null; slice = in.take(SLICE)) {
            text.append(' ').append(slice).append(' ').append(in.expect(COUNT, "a number"));
        }
        return text.toString();
    }

    private String group(Set<String> visible) throws QueryFailure {
        in.expect("{");
        StringBuilder text = new StringBuilder("{ ");
        if (in.sees("SELECT")) {
            text.append(in.nested(() -> select(visible)));
        }
        Set<String> resolved = new HashSet<>();
        while (!in.take("}")) {
            text.append(in.nested(() -> element(visible, resolved))).append(' ');
            in.take(".");
        }
        return text + "}";
    }

    private String element(Set<String> visible, Set<String> resolved) throws QueryFailure {
        if (in.take(operators.filter) != null || in.take("FILTER")) {
            return "FILTER (" + (in.take("NOT") ? "!" : "")
                    + expressions.primary().text() + ")";
        } else if (in.take("OPTIONAL")) {
            return "OPTIONAL " + group(visible);
        } else if (in.take("MINUS")) {
            return "MINUS " + group(new HashSet<>());
        } else if (in.take("GRAPH")) {
            return "GRAPH " + name(visible) + " " + group(visible);
        } else if (in.take("SERVICE")) {
            return "SERVICE " + (in.take("SILENT") ? "SILENT " : "") + name(visible) + " " + group(visible);
        } else if (in.take("BIND")) {
            return bind(visible);
        } else if (in.take("VALUES")) {
            return values(visible);
        } else if (in.sees("{")) {
            StringBuilder union = new StringBuilder(group(visible));
            while (in.take("UNION")) {
                union.append(" UNION ").append(group(visible));
            }
            return union.toString();
        }
        String triples = patterns.read(visible, resolved);
        if (!in.sees(END_OF_TRIPLES)) {
            throw in.expected("\".\" or \"}\"");
        }
        return triples.substring(0, triples.length() - 1);
    }

    private String name(Set<String> visible) throws QueryFailure {
        return terms.seesIri() ? Term.text(terms.iri()) : declared(Expr.of("", Expr.Type.ANY, 0), visible);
    }

    private String declared(Expr value, Set<String> visible) throws QueryFailure {
        String variable = target(value);
        visible.add(variable);
        return variable;
    }

    private String bind(Set<String> visible) throws QueryFailure {
        in.expect("(");
        Expr value = expressions.expression();
        in.expect("AS");
        String variable = declared(value, visible);
        in.expect(")");
        return "BIND (" + value.text() + " AS " + variable + ")";
    }

    private String values(Set<String> visible) throws QueryFailure {
        boolean several = in.take("(");
        List<String> names = new ArrayList<>();
        do {
            names.add(declared(Expr.of("", Expr.Type.ANY, 0), visible));
        } while (several && !in.take(")"));
        StringBuilder text = new StringBuilder("VALUES (" + String.join(" ", names) + ") {");
        in.expect("{");
        while (!in.take("}")) {
            text.append(" (");
            for (int cell = 0; cell < names.size(); cell++) {
                if (several && cell == 0) {
                    in.expect("(");
                }
                text.append(' ').append(cell());
            }
            if (several) {
                in.expect(")");
            }
            text.append(')');
        }
        return text + " }";
    }

    private String cell() throws QueryFailure {
        if (in.take("UNDEF")) {
            return "UNDEF";
        }
        Value value = terms.seesIri() ? terms.iri() : terms.literal();
        if (value == null) {
            throw in.expected("an IRI or a literal");
        }
        return Term.text(value);
    }
}
