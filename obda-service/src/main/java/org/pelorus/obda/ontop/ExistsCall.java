package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.GroundTerm;
import it.unibz.inf.ontop.model.term.ImmutableExpression;
import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.impl.FunctionSymbolImpl;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.DBTypeFactory;
import it.unibz.inf.ontop.model.type.RDFDatatype;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TermType;
import it.unibz.inf.ontop.model.type.TermTypeInference;
import it.unibz.inf.ontop.model.type.TypeFactory;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * SPARQL's EXISTS as SQL's. Its arguments are the outer variables that its pattern uses. When the SQL is written, the
 * pattern is translated with their terms, whose columns are those of the outer statement.
 */
final class ExistsCall extends LateSymbol {
    /** Quoted text, which stays as it is, or one of Ontop's table aliases. */
    private static final Pattern ALIAS = Pattern.compile("'[^']*'|\"[^\"]*\"|\\b(outer\\d+_)?(v\\d+)\\b");

    interface Subquery {
        /** Null where it can have no solution. */
        @Nullable
        String sql(ImmutableMap<Variable, GroundTerm> given);
    }

    private final int number;
    private final List<String> names;
    private final Subquery subquery;

    /** Its first argument is a constant, since Ontop has no place for a call without any. */
    ExistsCall(int number, List<String> names, Subquery subquery, TypeFactory types) {
        super("exists" + number, names.size() + 1, types);
        this.number = number;
        this.names = names;
        this.subquery = subquery;
    }

    @Override
    protected boolean tolerateNulls() {
        return true;
    }

    @Override
    protected ImmutableTerm buildTermAfterEvaluation(
            ImmutableList<ImmutableTerm> terms, TermFactory factory, VariableNullability nullability) {
        List<ImmutableTerm> bound =
                terms.stream().filter(term -> !term.isNull()).toList();
        List<RDFTermType> types = RdfTerms.types(bound);
        if (types == null) {
            return factory.getImmutableFunctionalTerm(this, terms);
        }
        List<String> boundNames = IntStream.range(0, names.size())
                .filter(i -> !terms.get(i + 1).isNull())
                .mapToObj(names::get)
                .toList();
        DBTypeFactory db = factory.getTypeFactory().getDBTypeFactory();
        RDFDatatype truth = factory.getTypeFactory().getXsdBooleanDatatype();
        ImmutableExpression test = factory.getImmutableExpression(
                new InSql(boundNames, types, db),
                bound.stream().map(term -> RdfTerms.lexical(term, factory)).collect(ImmutableList.toImmutableList()));
        return factory.getRDFLiteralFunctionalTerm(
                factory.getConversion2RDFLexical(db.getDBBooleanType(), test, truth), truth);
    }

    final class InSql extends Opaque implements SqlTest {
        private final List<String> boundNames;
        private final List<RDFTermType> types;

        InSql(List<String> boundNames, List<RDFTermType> types, DBTypeFactory db) {
            super("exists" + number + boundNames + types, types.size(), db.getDBBooleanType());
            this.boundNames = boundNames;
            this.types = types;
        }

        @Override
        public String getNativeDBString(
                ImmutableList<? extends ImmutableTerm> terms,
                Function<ImmutableTerm, String> toSql,
                TermFactory factory) {
            String outer = "outer" + number + "_";
            ImmutableMap.Builder<Variable, GroundTerm> given = ImmutableMap.builder();
            for (int i = 0; i < boundNames.size(); i++) {
                ImmutableTerm lexical = withColumns(
                        terms.get(i + 1),
                        column -> renamed(toSql.apply(column), alias -> outer + alias.group(2)),
                        factory);
                given.put(factory.getVariable(boundNames.get(i)), (GroundTerm)
                        factory.getRDFFunctionalTerm(lexical, factory.getRDFTermTypeConstant(types.get(i + 1)))
                                .simplify());
            }
            String sql = subquery.sql(given.build());
            return sql == null
                    ? "false"
                    : "EXISTS ("
                            + renamed(
                                    sql.strip(),
                                    alias -> alias.group(1) == null
                                            ? "e" + number + alias.group(2)
                                            : alias.group(1).equals(outer) ? alias.group(2) : alias.group())
                            + ")";
        }
    }

    private static String renamed(String sql, Function<MatchResult, String> renaming) {
        return ALIAS.matcher(sql)
                .replaceAll(match ->
                        Matcher.quoteReplacement(match.group(2) == null ? match.group() : renaming.apply(match)));
    }

    private static ImmutableTerm withColumns(
            ImmutableTerm term, Function<Variable, String> toSql, TermFactory factory) {
        if (term instanceof ImmutableFunctionalTerm call) {
            return factory.getImmutableFunctionalTerm(
                    call.getFunctionSymbol(),
                    call.getTerms().stream()
                            .map(inner -> withColumns(inner, toSql, factory))
                            .collect(ImmutableList.toImmutableList()));
        }
        return term instanceof Variable column
                ? factory.getImmutableFunctionalTerm(new OuterColumn(toSql.apply(column)))
                : term;
    }

    /** SQL of which Ontop can conclude nothing but that it is not null. */
    private abstract static class Opaque extends FunctionSymbolImpl implements DBFunctionSymbol {
        private final @Nullable DBTermType type;

        Opaque(String name, int arity, @Nullable DBTermType type) {
            super(
                    name,
                    type == null
                            ? ImmutableList.of()
                            : ImmutableList.copyOf(Collections.<TermType>nCopies(arity, type)));
            this.type = type;
        }

        @Override
        public Optional<TermTypeInference> inferType(ImmutableList<? extends ImmutableTerm> terms) {
            return Optional.ofNullable(type).map(TermTypeInference::declareTermType);
        }

        @Override
        protected boolean isAlwaysInjectiveInTheAbsenceOfNonInjectiveFunctionalTerms() {
            return false;
        }

        @Override
        protected boolean tolerateNulls() {
            return true;
        }

        @Override
        protected boolean mayReturnNullWithoutNullArguments() {
            return false;
        }

        @Override
        public boolean canBePostProcessed(ImmutableList<? extends ImmutableTerm> arguments) {
            return false;
        }

        @Override
        public boolean isPreferringToBePostProcessedOverBeingBlocked() {
            return false;
        }
    }

    private static final class OuterColumn extends Opaque {
        OuterColumn(String sql) {
            super(sql, 0, null);
        }

        /** So that Ontop takes it for never null, and compares IRIs by their keys. */
        @Override
        protected boolean tolerateNulls() {
            return false;
        }

        @Override
        public String getNativeDBString(
                ImmutableList<? extends ImmutableTerm> terms,
                Function<ImmutableTerm, String> toSql,
                TermFactory factory) {
            return getName();
        }
    }
}
