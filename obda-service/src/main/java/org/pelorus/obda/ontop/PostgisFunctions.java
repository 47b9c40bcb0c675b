package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBBooleanFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBTypeConversionFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.DefaultSQLSimpleTypedDBFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.GeoDBBooleanFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.GeoDBTypedFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.PostgreSQLDBFunctionSymbolFactory;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.DBTypeFactory;
import it.unibz.inf.ontop.model.type.TypeFactory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import javax.inject.Inject;
import javax.inject.Singleton;

/** Ontop's PostgreSQL dialect, taught the functions that the mappings use. Guice constructs it. */
@Singleton
public final class PostgisFunctions extends PostgreSQLDBFunctionSymbolFactory {
    private final Map<String, DBFunctionSymbol> ours;
    private final DBBooleanFunctionSymbol intersects;

    @Inject
    PostgisFunctions(TypeFactory typeFactory) {
        super(typeFactory);
        DBTypeFactory types = typeFactory.getDBTypeFactory();
        ours = Map.of(
                "EPOCH_MS",
                new EpochMillis(types),
                "ST_BUFFER",
                new GeometryBuffer(types),
                "REPLACE_3",
                new Replace(3, types),
                "REPLACE_4",
                new Replace(4, types),
                "ST_X",
                new TypedFunction("ST_X", 1, types.getDBDoubleType(), types),
                "ST_Y",
                new TypedFunction("ST_Y", 1, types.getDBDoubleType(), types));
        intersects = new PlanarIntersects(types);
    }

    @Override
    public DBFunctionSymbol getRegularDBFunctionSymbol(String name, int arity) {
        DBFunctionSymbol own = ours.get(name.toUpperCase(Locale.ROOT));
        return own != null && own.getArity() == arity ? own : super.getRegularDBFunctionSymbol(name, arity);
    }

    @Override
    public DBBooleanFunctionSymbol getDBSTIntersects() {
        return intersects;
    }

    /** In UTC with a Z, whatever the session's zone. */
    @Override
    protected String serializeDateTimeNorm(
            ImmutableList<? extends ImmutableTerm> terms, Function<ImmutableTerm, String> toSql, TermFactory factory) {
        return "iso_time(" + toSql.apply(terms.get(0)) + ")";
    }

    /** Every stored time is in UTC. */
    @Override
    protected String serializeTz(
            ImmutableList<? extends ImmutableTerm> terms, Function<ImmutableTerm, String> toSql, TermFactory factory) {
        return "right(iso_time(" + toSql.apply(terms.get(0)) + "), 1)";
    }

    @Override
    public DBFunctionSymbol getDBRegexpReplace3() {
        return requireNonNull(ours.get("REPLACE_3"));
    }

    @Override
    public DBFunctionSymbol getDBRegexpReplace4() {
        return requireNonNull(ours.get("REPLACE_4"));
    }

    /** SPARQL's REPLACE: of every match, and with $1 for a group where PostgreSQL has \1. */
    private static final class Replace extends TypedFunction {
        Replace(int arity, DBTypeFactory types) {
            super("SPARQL_REPLACE", arity, types.getDBStringType(), types);
        }

        @Override
        public String getNativeDBString(
                ImmutableList<? extends ImmutableTerm> terms,
                Function<ImmutableTerm, String> toSql,
                TermFactory factory) {
            List<String> arguments = terms.stream().map(toSql).toList();
            String groups = "regexp_replace(%s, '(?<!\\\\)\\$(\\d)', '\\\\\\1', 'g')".formatted(arguments.get(2));
            return "regexp_replace(%s, %s, replace(replace(%s, '\\0', '\\&'), '\\$', '$'), 'g' || %s)"
                    .formatted(
                            arguments.get(0), arguments.get(1), groups, arguments.size() > 3 ? arguments.get(3) : "''");
        }
    }

    /** A buffer in metres is a geography, which no relation would take beside a geometry. */
    private static final class GeometryBuffer extends GeoDBTypedFunctionSymbol {
        GeometryBuffer(DBTypeFactory types) {
            super("ST_BUFFER", 2, types.getDBStringType(), false, types.getAbstractRootDBType());
        }

        @Override
        public String getNativeDBString(
                ImmutableList<? extends ImmutableTerm> terms,
                Function<ImmutableTerm, String> toSql,
                TermFactory factory) {
            return "CAST(" + super.getNativeDBString(terms, toSql, factory) + " AS geometry)";
        }
    }

    /** With its type known, a comparison needs no detour through text. */
    private static class TypedFunction extends DefaultSQLSimpleTypedDBFunctionSymbol {
        TypedFunction(String name, int arity, DBTermType result, DBTypeFactory types) {
            super(name, arity, result, false, types.getAbstractRootDBType());
        }
    }

    /** Ontop casts the arguments to geography, which passes the index by and bends the edges of a polygon. */
    private static final class PlanarIntersects extends GeoDBBooleanFunctionSymbol {
        private final DBTermType geography;

        PlanarIntersects(DBTypeFactory types) {
            super("ST_INTERSECTS", 2, types.getDBBooleanType(), types.getAbstractRootDBType());
            this.geography = types.getDBGeographyType();
        }

        @Override
        public ImmutableTerm simplify(
                ImmutableList<? extends ImmutableTerm> terms, TermFactory factory, VariableNullability nullability) {
            return super.simplify(
                    terms.stream().map(this::uncast).collect(ImmutableList.toImmutableList()), factory, nullability);
        }

        private ImmutableTerm uncast(ImmutableTerm term) {
            return term instanceof ImmutableFunctionalTerm call
                            && call.getFunctionSymbol() instanceof DBTypeConversionFunctionSymbol cast
                            && cast.getTargetType().equals(geography)
                    ? call.getTerm(0)
                    : term;
        }
    }
}
