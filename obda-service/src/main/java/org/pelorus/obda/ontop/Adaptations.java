package org.pelorus.obda.ontop;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import it.unibz.inf.ontop.model.vocabulary.AGG;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.impl.BooleanLiteral;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.FN;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.algebra.AggregateFunctionCall;
import org.eclipse.rdf4j.query.algebra.BinaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.BindingSetAssignment;
import org.eclipse.rdf4j.query.algebra.Compare;
import org.eclipse.rdf4j.query.algebra.Count;
import org.eclipse.rdf4j.query.algebra.EmptySet;
import org.eclipse.rdf4j.query.algebra.ExtensionElem;
import org.eclipse.rdf4j.query.algebra.Filter;
import org.eclipse.rdf4j.query.algebra.FunctionCall;
import org.eclipse.rdf4j.query.algebra.GroupConcat;
import org.eclipse.rdf4j.query.algebra.If;
import org.eclipse.rdf4j.query.algebra.MathExpr;
import org.eclipse.rdf4j.query.algebra.QueryModelNode;
import org.eclipse.rdf4j.query.algebra.QueryRoot;
import org.eclipse.rdf4j.query.algebra.Regex;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.StatementPattern;
import org.eclipse.rdf4j.query.algebra.Str;
import org.eclipse.rdf4j.query.algebra.TupleExpr;
import org.eclipse.rdf4j.query.algebra.UnaryTupleOperator;
import org.eclipse.rdf4j.query.algebra.Union;
import org.eclipse.rdf4j.query.algebra.ValueConstant;
import org.eclipse.rdf4j.query.algebra.ValueExpr;
import org.eclipse.rdf4j.query.algebra.Var;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.function.Functions;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.query.Algebra;

/** Changes what Ontop would refuse or get wrong into what it gets right, or else throws {@link NotForSql}. */
final class Adaptations {
    /** Ontop takes only aggregates of this namespace. */
    static final String AGGREGATE = AGG.PREFIX + "pelorus/";

    /** What PostgreSQL's regular expressions lack, or read otherwise than XPath's. */
    private static final Pattern FOREIGN_REGEX = Pattern.compile("\\\\[pPbBiIcC]|[*+?}][?+]|\\(\\?|-\\[");

    /** Ontop's search for keys doubles with each, and cannot be stopped. */
    private static final int MOST_SUBJECTS = 14;

    private Adaptations() {}

    static void apply(QueryRoot root) {
        for (Count count : Algebra.find(root, Count.class)) {
            refuse(count.getArg() == null && count.isDistinct(), "COUNT(DISTINCT *)");
        }
        Algebra.find(root, BinaryTupleOperator.class).forEach(Adaptations::checkJoinVariables);
        refuse(subjects(root.getArg()).size() > MOST_SUBJECTS, "a join of so many things");
        Algebra.find(root, Regex.class).forEach(regex -> checkRegex(regex.getPatternArg(), regex.getFlagsArg()));
        Algebra.find(root, FunctionCall.class).forEach(call -> checkCall(call, root));
        for (AggregateFunctionCall call : Algebra.find(root, AggregateFunctionCall.class)) {
            if (Functions.aggregate(call.getIRI()) != null) {
                call.setIRI(AGGREGATE + call.getIRI());
            }
        }
        for (GroupConcat concat : Algebra.find(root, GroupConcat.class)) {
            concat.setArg(new Str(concat.getArg().clone()));
        }
        for (BindingSetAssignment values : Algebra.find(root, BindingSetAssignment.class)) {
            List<String> names = List.copyOf(values.getBindingNames());
            List<List<@Nullable Value>> rows = Streams.stream(values.getBindingSets())
                    .map(row -> names.stream().map(row::getValue).toList())
                    .toList();
            values.replaceWith(rows.isEmpty() ? nothing(names) : Algebra.values(names, rows));
        }
        Algebra.find(root, EmptySet.class).forEach(empty -> empty.replaceWith(nothing(List.of())));
        for (StatementPattern pattern : Algebra.find(root, StatementPattern.class)) {
            if (pattern.getObjectVar().getValue() instanceof Literal literal
                    && !XMLDatatypeUtil.isValidValue(literal.getLabel(), literal.getDatatype())) {
                pattern.replaceWith(nothing(Algebra.bindable(pattern)));
            }
        }
        Lists.reverse(Algebra.find(root, MathExpr.class)).forEach(Adaptations::guardDivision);
    }

    private static TupleExpr nothing(Collection<String> names) {
        return Algebra.project(new Filter(new SingletonSet(), new ValueConstant(BooleanLiteral.FALSE)), names);
    }

    /** The variables in that place, of the alternative that has the most. */
    private static Set<String> subjects(TupleExpr pattern) {
        if (pattern instanceof BinaryTupleOperator both) {
            Set<String> left = subjects(both.getLeftArg());
            Set<String> right = subjects(both.getRightArg());
            return both instanceof Union
                    ? (left.size() < right.size() ? right : left)
                    : Sets.union(left, right).immutableCopy();
        }
        if (pattern instanceof StatementPattern triple
                && !triple.getSubjectVar().hasValue()) {
            return Set.of(triple.getSubjectVar().getName());
        }
        return pattern instanceof UnaryTupleOperator operator ? subjects(operator.getArg()) : Set.of();
    }

    /** Ontop loses solutions where a variable that two operands share is unbound in one. */
    private static void checkJoinVariables(BinaryTupleOperator both) {
        Set<String> shared =
                Sets.intersection(Algebra.bindable(both.getLeftArg()), Algebra.bindable(both.getRightArg()));
        refuse(
                !(both instanceof Union)
                        && !Sets.intersection(Algebra.certain(both.getLeftArg()), Algebra.certain(both.getRightArg()))
                                .containsAll(shared),
                "a join on a variable that may be unbound");
    }

    private static void checkCall(FunctionCall call, QueryRoot root) {
        refuse(call.getURI().equals("SHA1"), "SHA1");
        refuse(
                call.getURI().equals(FN.SUBSTRING.stringValue())
                        && call.getArgs().size() > 2
                        && !(Algebra.valueOf(call.getArgs().get(2)) instanceof Literal length
                                && length.getLabel().matches("\\d{1,9}")),
                "SUBSTR with a length that may be negative");
        if (call.getURI().equals(FN.REPLACE.stringValue())) {
            checkRegex(
                    call.getArgs().get(1),
                    call.getArgs().size() > 3 ? call.getArgs().get(3) : null);
        } else if (call.getURI().equals("TZ") || call.getURI().endsWith("-from-dateTime")) {
            // SQL forgets the zone of a time. One that is only compared never reaches the call.
            Stream<QueryModelNode> sources = Streams.concat(
                    Stream.of(call),
                    Algebra.find(root, BindingSetAssignment.class).stream(),
                    Algebra.find(root, ExtensionElem.class).stream());
            refuse(
                    sources.flatMap(source -> Algebra.constants(source).stream())
                            .anyMatch(value -> Parameter.typeOf(value).equals(XSD.DATETIME)
                                    && !value.stringValue().endsWith("Z")),
                    "a part of a time that is not in UTC");
        }
    }

    private static void checkRegex(ValueExpr pattern, @Nullable ValueExpr flags) {
        Value text = Algebra.valueOf(pattern);
        Value letters = flags == null ? null : Algebra.valueOf(flags);
        refuse(
                text == null
                        || FOREIGN_REGEX.matcher(text.stringValue()).find()
                        || (flags != null
                                && (letters == null || !letters.stringValue().matches("i?"))),
                "this regular expression");
    }

    /** In SQL a division by zero would fail the whole statement. */
    private static void guardDivision(MathExpr division) {
        if (division.getOperator() == MathExpr.MathOp.DIVIDE
                && !(Algebra.valueOf(division.getRightArg()) instanceof Literal divisor
                        && divisor.getLabel().matches("[^eE]*[1-9].*"))) {
            ValueExpr isZero = new Compare(
                    division.getRightArg().clone(), new ValueConstant(Values.literal(0)), Compare.CompareOp.EQ);
            division.setRightArg(new If(
                    isZero,
                    new Var(Algebra.freshName("unbound")),
                    division.getRightArg().clone()));
        }
    }

    private static void refuse(boolean refused, String what) {
        if (refused) {
            throw new NotForSql(what);
        }
    }
}
