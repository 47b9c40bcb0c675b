package org.pelorus.federation.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.Term;
import org.pelorus.federation.grammar.TermGrammar;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.QueryFailure;

/** SPARQL's expressions with a dialect's operators, from the loosest binding to the tightest. */
final class ExpressionGrammar {
    private static final Pattern WORD = Pattern.compile("[A-Za-z]\\w*+(?![:.-]\\w)");
    private static final Pattern RELATION = Pattern.compile(
            "(?i)(?:overlap[ _]+boundary[ _]+\\w++|(?:covered|met|overlapped|started|finished) ++by|any ++interact|[a-z_]++)(?![\\w:])");
    private static final Pattern COMPARISON = Pattern.compile("<=|>=|!=|[<>=]");
    private static final Pattern SET_OPERATOR = Pattern.compile("(?i)(?:INTER|UNION|MINUS)(?![\\w:])");
    private static final Pattern ARITHMETIC = Pattern.compile("[-+*/]");
    private static final Pattern DIMENSION = Pattern.compile("\\d{1,3}");
    private static final Pattern STANDARD = Pattern.compile(
            "(?i)STR|LANG|LANGMATCHES|DATATYPE|BOUND|IRI|URI|BNODE|RAND|ABS|CEIL|FLOOR|ROUND|CONCAT|SUBSTR|STRLEN|REPLACE"
                    + "|[UL]CASE|ENCODE_FOR_URI|CONTAINS|STR(STARTS|ENDS|BEFORE|AFTER|LANG|DT|UUID)|YEAR|MONTH|DAY|HOURS|MINUTES|SECONDS|TIMEZONE|TZ|NOW|UUID|MD5|SHA\\d+"
                    + "|COALESCE|IF|sameTerm|is(IRI|URI|Blank|Literal|Numeric)|REGEX|COUNT|SUM|MIN|MAX|AVG|SAMPLE|GROUP_CONCAT");

    private final Cursor in;
    private final TermGrammar terms;
    private final Variables variables;
    private final Operators operators;
    private final QueryFailure.Work<String> group;

    ExpressionGrammar(
            Cursor in, TermGrammar terms, Variables variables, Operators operators, QueryFailure.Work<String> group) {
        this.in = in;
        this.terms = terms;
        this.variables = variables;
        this.operators = operators;
        this.group = group;
    }

    Expr expression() throws QueryFailure {
        return in.nested(() -> connected("||", "OR", () -> connected("&&", "AND", this::negation)));
    }

    private Expr connected(String sign, String word, QueryFailure.Work<Expr> operand) throws QueryFailure {
        Expr all = operand.run();
        while (in.take(sign) || in.take(word)) {
            all = plain(all.text() + " " + sign + " " + operand.run().text(), all);
        }
        return all;
    }

    private static Expr plain(String text, Expr first) {
        return Expr.of(text, Expr.Type.ANY, first.place());
    }

    private Expr negation() throws QueryFailure {
        if (!in.take("NOT")) {
            return comparison();
        }
        Expr denied = in.nested(this::negation);
        return plain("!(" + denied.text() + ")", denied);
    }

    private Expr comparison() throws QueryFailure {
        Expr left = sets();
        String sign = in.take(COMPARISON);
        if (sign != null) {
            return plain("(%s %s %s)".formatted(left.text(), sign, sets().text()), left);
        }
        int start = in.place();
        boolean denied = in.take("NOT");
        if (in.take("IN")) {
            return plain("(%s %sIN (%s))".formatted(left.text(), denied ? "NOT " : "", listed(arguments())), left);
        }
        String word = !denied && operators instanceof StSparqlOperators ? in.take(RELATION) : null;
        if (word != null && Operators.isRelation(Operators.simplified(word))) {
            return operators.related(Operators.simplified(word), left, sets());
        }
        in.returnTo(start);
        return left;
    }

    private Expr sets() throws QueryFailure {
        Expr all = arithmetic();
        while (operators instanceof StSparqlOperators algebra && in.sees(SET_OPERATOR)) {
            all = algebra.combined(Operators.simplified(in.expect(SET_OPERATOR, "an operator")), all, arithmetic());
        }
        return all;
    }

    /** The signs are passed on as they stand, so they bind as in SPARQL. */
    private Expr arithmetic() throws QueryFailure {
        Expr all = unary();
        for (String sign = in.take(ARITHMETIC); sign != null; sign = in.take(ARITHMETIC)) {
            all = plain(all.text() + " " + sign + " " + unary().text(), all);
        }
        return all;
    }

    private Expr unary() throws QueryFailure {
        int start = in.place();
        String sign = in.take("!") ? "!" : in.sees(Pattern.compile("[-+](?![\\d.])")) ? in.take(ARITHMETIC) : null;
        if (sign != null) {
            return Expr.of(sign + "(" + in.nested(this::unary).text() + ")", Expr.Type.ANY, start);
        }
        Expr operand = primary();
        while (operators instanceof StSparqlOperators algebra && in.sees("[")) {
            int place = in.place();
            in.expect("[");
            List<Integer> dimensions = new ArrayList<>();
            do {
                dimensions.add(Integer.valueOf(in.expect(DIMENSION, "a dimension")));
            } while (in.take(","));
            in.expect("]");
            operand = algebra.projected(operand, dimensions, place);
        }
        return operand;
    }

    Expr primary() throws QueryFailure {
        int start = in.place();
        if (in.take("(")) {
            Expr inner = expression();
            in.expect(")");
            return inner.type() == Expr.Type.ANY && inner.constant() == null && inner.projection() == null
                    ? plain("(" + inner.text() + ")", inner)
                    : inner;
        }
        Term variable = terms.variable();
        if (variable != null) {
            return variables.use(variable, start);
        }
        if (terms.seesIri()) {
            IRI name = terms.iri();
            return in.sees("(")
                    ? Expr.of(Term.text(name) + standardArguments(), typeOf(name), start)
                    : Expr.constant(name, Expr.Type.ANY, start);
        }
        Literal literal = terms.literal();
        return literal != null ? Expr.constant(literal, Expr.Type.ANY, start) : call(start);
    }

    private static Expr.Type typeOf(IRI function) {
        List<Definition> overloads = Functions.SCALARS.getOrDefault(function.stringValue(), List.of());
        return !overloads.isEmpty()
                        && overloads.stream()
                                .allMatch(overload -> Parameter.PERIOD.accepts(overload.resultType(XSD.STRING)))
                ? Expr.Type.TIME
                : Expr.Type.ANY;
    }

    private Expr call(int start) throws QueryFailure {
        if (in.take("EXISTS")) {
            return Expr.of("EXISTS " + group.run(), Expr.Type.ANY, start);
        }
        String name = in.expect(WORD, "an expression");
        if (name.equalsIgnoreCase("NOW") || name.equals("UC")) {
            return Expr.of(name + (in.sees("(") ? standardArguments() : ""), Expr.Type.TIME, start);
        }
        Expr own = in.sees("(") ? operators.call(Operators.simplified(name), start, this::arguments) : null;
        if (own == null && !(in.sees("(") && STANDARD.matcher(name).matches())) {
            throw in.fault(
                    start,
                    in.sees("(")
                            ? "this dialect has no function " + name
                            : "an expression is expected, not \"" + name + "\"");
        }
        return own != null ? own : Expr.of(name + standardArguments(), Expr.Type.ANY, start);
    }

    private List<Expr> arguments() throws QueryFailure {
        in.expect("(");
        List<Expr> all = in.sees(")") ? List.of() : list();
        in.expect(")");
        return all;
    }

    private List<Expr> list() throws QueryFailure {
        List<Expr> all = new ArrayList<>();
        do {
            all.add(expression());
        } while (in.take(","));
        return all;
    }

    private static String listed(List<Expr> expressions) {
        return expressions.stream().map(Expr::text).collect(Collectors.joining(", "));
    }

    /** Those of an aggregate too, with their brackets. */
    private String standardArguments() throws QueryFailure {
        in.expect("(");
        String text =
                (in.take("DISTINCT") ? "DISTINCT " : "") + (in.take("*") ? "*" : in.sees(")") ? "" : listed(list()));
        if (in.take(";")) {
            in.expect("SEPARATOR");
            in.expect("=");
            text += "; SEPARATOR = " + in.expect(TermGrammar.STRING, "a string");
        }
        in.expect(")");
        return "(" + text + ")";
    }
}
