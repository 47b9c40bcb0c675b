package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.DBConstant;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.IncrementalEvaluation;
import it.unibz.inf.ontop.model.term.NonNullConstant;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.AbstractTypedDBFunctionSymbol;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.DBTypeFactory;
import java.time.Instant;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The SQL function {@code epoch_ms}, which puts a time into an IRI without percent signs.
 *
 * <p>Declared as injective, since times are stored to the millisecond. Ontop then takes two equal IRIs to mean equal
 * keys, and reads one row where it would otherwise join the table to itself for each property.
 */
final class EpochMillis extends AbstractTypedDBFunctionSymbol {
    private static final Pattern MILLIS = Pattern.compile("0|[1-9]\\d{0,13}");

    private final DBTermType timestamp;
    private final DBFunctionSymbol inverse;

    EpochMillis(DBTypeFactory types) {
        super("EPOCH_MS", ImmutableList.of(types.getDBDateTimestampType()), types.getDBLargeIntegerType());
        this.timestamp = types.getDBDateTimestampType();
        this.inverse = new PostgisFunctions.TypedFunction("time_of_ms", 1, timestamp, types);
    }

    @Override
    protected boolean isAlwaysInjectiveInTheAbsenceOfNonInjectiveFunctionalTerms() {
        return true;
    }

    @Override
    public boolean canBePostProcessed(ImmutableList<? extends ImmutableTerm> arguments) {
        return false;
    }

    @Override
    public String getNativeDBString(
            ImmutableList<? extends ImmutableTerm> terms, Function<ImmutableTerm, String> toSql, TermFactory factory) {
        return "epoch_ms(" + toSql.apply(terms.get(0)) + ")";
    }

    /** For IRIs that come through VALUES, Ontop has made a column of each part of the key. */
    @Override
    public IncrementalEvaluation evaluateStrictEq(
            ImmutableList<? extends ImmutableTerm> terms,
            ImmutableTerm other,
            TermFactory factory,
            VariableNullability nullability) {
        return other instanceof Variable
                ? factory.getDBNonStrictDatetimeEquality(
                                terms.get(0), factory.getImmutableFunctionalTerm(inverse, other))
                        .evaluate(nullability, true)
                : super.evaluateStrictEq(terms, other, factory, nullability);
    }

    /** An IRI in a query becomes a condition on the time column, which has the index and picks the partition. */
    @Override
    protected IncrementalEvaluation evaluateStrictEqWithNonNullConstant(
            ImmutableList<? extends ImmutableTerm> terms,
            NonNullConstant other,
            TermFactory factory,
            VariableNullability nullability) {
        if (!MILLIS.matcher(other.getValue()).matches()) {
            return IncrementalEvaluation.declareSameExpression();
        }
        DBConstant time = factory.getDBConstant(
                Instant.ofEpochMilli(Long.parseLong(other.getValue())).toString(), timestamp);
        return factory.getDBNonStrictDatetimeEquality(terms.get(0), time).evaluate(nullability, true);
    }
}
