package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.DBConstant;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.AbstractTypedDBFunctionSymbol;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.DBTypeFactory;
import it.unibz.inf.ontop.model.type.RDFDatatype;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TermType;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.function.Definition;
import org.pelorus.obda.function.Operand;

/**
 * A function's SQL. It takes lexical forms, and looks through them only when the SQL is written: by then Ontop has
 * lifted what it can, and a column, a constant or another call is in plain view.
 */
class SqlCall extends AbstractTypedDBFunctionSymbol {
    private static final Set<IRI> NATIVE = Set.of(XSD.BOOLEAN, XSD.DOUBLE, XSD.INTEGER, XSD.DATETIME);

    private final Definition definition;
    private final List<RDFTermType> types;
    private final Operands operands;

    private SqlCall(
            Definition definition, List<RDFTermType> types, DBTermType result, Operands operands, DBTypeFactory db) {
        super(
                definition.name() + types,
                ImmutableList.copyOf(Collections.<TermType>nCopies(types.size(), db.getDBStringType())),
                result);
        this.definition = definition;
        this.types = types;
        this.operands = operands;
    }

    /** The RDF term that a call gives. */
    static ImmutableTerm result(
            Definition definition,
            List<RDFTermType> types,
            ImmutableList<ImmutableTerm> lexicals,
            Operands operands,
            TermFactory factory) {
        DBTypeFactory db = factory.getTypeFactory().getDBTypeFactory();
        IRI result = definition.resultType(RdfTerms.iri(types.get(0)));
        if (!NATIVE.contains(result)) {
            return RdfTerms.literal(
                    factory.getImmutableFunctionalTerm(
                            new SqlCall(definition, types, db.getDBStringType(), operands, db), lexicals),
                    result,
                    factory);
        }
        RDFDatatype datatype = RdfTerms.datatype(result, factory);
        DBTermType sqlType = datatype.getClosestDBType(db);
        ImmutableTerm call = result.equals(XSD.BOOLEAN)
                ? factory.getImmutableExpression(new Test(definition, types, operands, db), lexicals)
                : factory.getImmutableFunctionalTerm(new SqlCall(definition, types, sqlType, operands, db), lexicals);
        return RdfTerms.literal(factory.getConversion2RDFLexical(sqlType, call, datatype), result, factory);
    }

    Definition definition() {
        return definition;
    }

    IRI resultType() {
        return definition.resultType(RdfTerms.iri(types.get(0)));
    }

    Operand operand(List<? extends ImmutableTerm> terms, Function<ImmutableTerm, String> toSql) {
        Operand result = definition.sql(IntStream.range(0, terms.size())
                .mapToObj(i -> operands.of(definition.parameters().get(i), types.get(i), terms.get(i), toSql))
                .toList());
        return Operand.geometry(Operands.enclosed(result.sql()), result.crs());
    }

    @Override
    public String getNativeDBString(
            ImmutableList<? extends ImmutableTerm> terms, Function<ImmutableTerm, String> toSql, TermFactory factory) {
        Operand result = operand(terms, toSql);
        return NATIVE.contains(resultType()) ? result.sql() : result.text(resultType());
    }

    @Override
    protected ImmutableTerm buildTermAfterEvaluation(
            ImmutableList<ImmutableTerm> terms, TermFactory factory, VariableNullability nullability) {
        boolean bad = IntStream.range(0, terms.size())
                .anyMatch(i -> terms.get(i) instanceof DBConstant constant
                        && operands.constant(definition.parameters().get(i), types.get(i), constant)
                                .isEmpty());
        return bad ? factory.getNullConstant() : factory.getImmutableFunctionalTerm(this, terms);
    }

    @Override
    protected boolean enableIfElseNullLifting() {
        return true;
    }

    @Override
    protected boolean mayReturnNullWithoutNullArguments() {
        return true;
    }

    @Override
    protected boolean isAlwaysInjectiveInTheAbsenceOfNonInjectiveFunctionalTerms() {
        return false;
    }

    @Override
    public boolean canBePostProcessed(ImmutableList<? extends ImmutableTerm> arguments) {
        return false;
    }

    private static final class Test extends SqlCall implements SqlTest {
        Test(Definition definition, List<RDFTermType> types, Operands operands, DBTypeFactory db) {
            super(definition, types, db.getDBBooleanType(), operands, db);
        }
    }
}
