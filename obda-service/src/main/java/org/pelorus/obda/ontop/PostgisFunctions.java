package org.pelorus.obda.ontop;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBBooleanFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBIsNullOrNotFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBTypeConversionFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.DefaultSQLSimpleTypedDBFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.PostgreSQLDBFunctionSymbolFactory;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.DBTypeFactory;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TypeFactory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.inject.Inject;
import javax.inject.Singleton;
import org.eclipse.rdf4j.model.IRI;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.value.GeometryFormat;
import org.pelorus.obda.value.Terms;

/** Ontop's PostgreSQL dialect, taught the functions that the mappings use. Guice constructs it. */
@Singleton
public final class PostgisFunctions extends PostgreSQLDBFunctionSymbolFactory {
    /** Of the query that this thread is translating. */
    static final ThreadLocal<Cancellation> TRANSLATING = new ThreadLocal<>();

    /** Letters and their cases are Unicode's, whatever the database's locale. */
    private static final String UNICODE = " COLLATE \"und-x-icu\"";

    private final Map<String, DBFunctionSymbol> ours;

    @Inject
    PostgisFunctions(TypeFactory typeFactory) {
        super(typeFactory);
        DBTypeFactory types = typeFactory.getDBTypeFactory();
        ours = ImmutableMap.<String, DBFunctionSymbol>builder()
                .put("COVERED_GEOMETRY", new StoredText(StoredText.Form.COVERED_GEOMETRY, types))
                .put("EPOCH_MS", new EpochMillis(types))
                .put("WKT_TEXT", new StoredText(StoredText.Form.GEOMETRY, types))
                .put("COVERED_PERIOD", new StoredText(StoredText.Form.COVERED_PERIOD, types))
                .put("DECIMAL_TEXT", new TypedFunction("decimal_text", 1, types.getDBStringType(), types))
                .put("SECONDS_BETWEEN", new TypedFunction("seconds_between", 2, types.getDBDecimalType(), types))
                .put("IN_CRS84", new TypedFunction("in_crs84", 1, types.getDBGeometryType(), types))
                .put("REPLACE_3", new Replace(3, types))
                .put("REPLACE_4", new Replace(4, types))
                .put("ST_X", new TypedFunction("ST_X", 1, types.getDBDoubleType(), types))
                .put("ST_Y", new TypedFunction("ST_Y", 1, types.getDBDoubleType(), types))
                .build();
    }

    @Override
    public DBFunctionSymbol getRegularDBFunctionSymbol(String name, int arity) {
        DBFunctionSymbol own = ours.get(name.toUpperCase(Locale.ROOT));
        return own != null && own.getArity() == arity ? own : super.getRegularDBFunctionSymbol(name, arity);
    }

    @Override
    public DBTypeConversionFunctionSymbol getConversion2RDFLexicalFunctionSymbol(DBTermType input, RDFTermType type) {
        IRI datatype = RdfTerms.iri(type);
        if (input.equals(dbTypeFactory.getDBGeometryType())
                && (datatype.equals(GeometryFormat.WKT.datatype())
                        || datatype.equals(GeometryFormat.STRDF_WKT.datatype()))) {
            return new StoredText.Conversion(StoredText.Form.GEOMETRY, input, dbTypeFactory);
        }
        return input.getName().equalsIgnoreCase("tstzrange") && datatype.equals(Terms.PERIOD)
                ? new StoredText.Conversion(StoredText.Form.PERIOD, input, dbTypeFactory)
                : super.getConversion2RDFLexicalFunctionSymbol(input, type);
    }

    /** Ontop cannot be interrupted, but asks for this all the time. */
    @Override
    public DBIsNullOrNotFunctionSymbol getDBIsNotNull() {
        Cancellation cancellation = TRANSLATING.get();
        if (cancellation != null && cancellation.isStopped()) {
            throw new NotForSql("a query that has been stopped");
        }
        return super.getDBIsNotNull();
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

    @Override
    public DBFunctionSymbol getDBUpper() {
        return new Written("upper(%s" + UNICODE + ") COLLATE \"default\"", dbStringType, dbTypeFactory);
    }

    @Override
    public DBFunctionSymbol getDBLower() {
        return new Written("lower(%s" + UNICODE + ") COLLATE \"default\"", dbStringType, dbTypeFactory);
    }

    @Override
    public DBBooleanFunctionSymbol getDBRegexpMatches2() {
        return new Matches(2, dbTypeFactory);
    }

    @Override
    public DBBooleanFunctionSymbol getDBRegexpMatches3() {
        return new Matches(3, dbTypeFactory);
    }

    /** A half goes up, not away from zero. */
    @Override
    public Optional<DBFunctionSymbol> getRound(DBTermType type) {
        return type.getCategory() == DBTermType.Category.INTEGER
                ? super.getRound(type)
                : Optional.of(new Written("floor(%s + 0.5)", type, dbTypeFactory));
    }

    @Override
    public DBFunctionSymbol getDBSha256() {
        return digest(256);
    }

    @Override
    public DBFunctionSymbol getDBSha384() {
        return digest(384);
    }

    @Override
    public DBFunctionSymbol getDBSha512() {
        return digest(512);
    }

    /** Ontop's need the extension pgcrypto. */
    private DBFunctionSymbol digest(int bits) {
        return new Written("encode(sha" + bits + "(convert_to(%s, 'UTF8')), 'hex')", dbStringType, dbTypeFactory);
    }

    /** A function of one argument, whose SQL is a format. */
    private static final class Written extends TypedFunction {
        private final String format;

        Written(String format, DBTermType result, DBTypeFactory types) {
            super(format + result, 1, result, types);
            this.format = format;
        }

        @Override
        public String getNativeDBString(
                ImmutableList<? extends ImmutableTerm> terms,
                Function<ImmutableTerm, String> toSql,
                TermFactory factory) {
            return "(" + format.formatted("(" + toSql.apply(terms.get(0)) + ")") + ")";
        }
    }

    /** SPARQL's REGEX, with no flag or with i. */
    private static final class Matches extends TypedFunction implements SqlTest {
        Matches(int arity, DBTypeFactory types) {
            super("SPARQL_REGEX", arity, types.getDBBooleanType(), types);
        }

        @Override
        public String getNativeDBString(
                ImmutableList<? extends ImmutableTerm> terms,
                Function<ImmutableTerm, String> toSql,
                TermFactory factory) {
            boolean anyCase = terms.size() > 2 && toSql.apply(terms.get(2)).contains("i");
            return "((%s)%s %s %s)"
                    .formatted(toSql.apply(terms.get(0)), UNICODE, anyCase ? "~*" : "~", toSql.apply(terms.get(1)));
        }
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
            return ("(regexp_replace((%s)" + UNICODE
                            + ", %s, replace(replace(%s, '\\0', '\\&'), '\\$', '$'), 'g' || %s) COLLATE \"default\")")
                    .formatted(
                            arguments.get(0), arguments.get(1), groups, arguments.size() > 3 ? arguments.get(3) : "''");
        }
    }

    /** With its type known, a comparison needs no detour through text. */
    static class TypedFunction extends DefaultSQLSimpleTypedDBFunctionSymbol {
        TypedFunction(String name, int arity, DBTermType result, DBTypeFactory types) {
            super(name, arity, result, false, types.getAbstractRootDBType());
        }
    }
}
