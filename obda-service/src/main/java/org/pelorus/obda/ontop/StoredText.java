package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBTypeConversionFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.AbstractTypedDBFunctionSymbol;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.DBTypeFactory;
import it.unibz.inf.ontop.model.type.TermType;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.pelorus.obda.function.Operand;

/**
 * The lexical form of a geometry or a period that the SQL has in its native type. Functions look through it, and so
 * work on the column and its index. It is injective, which lets Ontop lift it over unions and DISTINCT.
 */
class StoredText extends AbstractTypedDBFunctionSymbol {
    enum Form {
        /** Of a geometry in WGS 84. */
        GEOMETRY("ST_AsText(%s)", 1),
        PERIOD("period_text(%s)", 1),
        /** Of a period, and an indexed one that contains it. */
        COVERED_PERIOD("period_text(%s)", 2),
        /** Of a geometry in WGS 84, and an indexed one that contains it. */
        COVERED_GEOMETRY("ST_AsText(%s)", 2),
        /** Of a literal in VALUES, its geometry, and that one's system. */
        READ_GEOMETRY("%s", 3);

        private final String sql;
        private final int arity;

        Form(String sql, int arity) {
            this.sql = sql;
            this.arity = arity;
        }
    }

    private final Form form;

    StoredText(Form form, DBTypeFactory types) {
        super(
                "TEXT_OF_" + form,
                ImmutableList.copyOf(Collections.<TermType>nCopies(form.arity, types.getAbstractRootDBType())),
                types.getDBStringType());
        this.form = form;
    }

    Operand operand(List<String> arguments) {
        return switch (form) {
            case GEOMETRY -> Operand.of(arguments.get(0));
            case PERIOD -> Operand.covered(arguments.get(0), arguments.get(0));
            case COVERED_PERIOD, COVERED_GEOMETRY -> Operand.covered(arguments.get(0), arguments.get(1));
            case READ_GEOMETRY -> Operand.geometry(arguments.get(1), arguments.get(2));
        };
    }

    @Override
    protected boolean isAlwaysInjectiveInTheAbsenceOfNonInjectiveFunctionalTerms() {
        return form != Form.COVERED_PERIOD && form != Form.COVERED_GEOMETRY;
    }

    @Override
    public boolean canBePostProcessed(ImmutableList<? extends ImmutableTerm> arguments) {
        return false;
    }

    @Override
    public String getNativeDBString(
            ImmutableList<? extends ImmutableTerm> terms, Function<ImmutableTerm, String> toSql, TermFactory factory) {
        return form.sql.formatted(toSql.apply(terms.get(0)));
    }

    /** For a mapping that gives the bare column a datatype. */
    static final class Conversion extends StoredText implements DBTypeConversionFunctionSymbol {
        private final DBTermType input;

        Conversion(Form form, DBTermType input, DBTypeFactory types) {
            super(form, types);
            this.input = input;
        }

        @Override
        public Optional<DBTermType> getInputType() {
            return Optional.of(input);
        }

        @Override
        public boolean isTemporary() {
            return false;
        }

        @Override
        public boolean isSimple() {
            return false;
        }
    }
}
