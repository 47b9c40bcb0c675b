package org.pelorus.obda.ontop;

import it.unibz.inf.ontop.model.term.DBConstant;
import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.type.RDFTermType;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.function.Parameter;
import org.pelorus.obda.value.ReferenceSystems;

/** Finds the native SQL of arguments that Ontop has as lexical forms. It serves one translation. */
final class Operands {
    private static final Pattern PLAIN_CALL = Pattern.compile("\\w+\\([^()]*\\)");

    private record Reading(Parameter parameter, RDFTermType type, String text) {}

    private final ReferenceSystems systems;
    private final TermFactory factory;
    private final Map<Reading, Optional<Operand>> constants = new HashMap<>();

    Operands(ReferenceSystems systems, TermFactory factory) {
        this.systems = systems;
        this.factory = factory;
    }

    static String enclosed(String sql) {
        return PLAIN_CALL.matcher(sql).matches() ? sql : "(" + sql + ")";
    }

    /** Empty for a bad one. */
    Optional<Operand> constant(Parameter parameter, RDFTermType type, DBConstant lexical) {
        return constants.computeIfAbsent(new Reading(parameter, type, lexical.getValue()), reading -> {
            try {
                return Optional.of(Operand.constant(parameter, RdfTerms.iri(type), reading.text, systems));
            } catch (IllegalArgumentException bad) {
                return Optional.empty();
            }
        });
    }

    Operand of(Parameter parameter, RDFTermType type, ImmutableTerm lexical, Function<ImmutableTerm, String> toSql) {
        if (lexical instanceof DBConstant constant) {
            return constant(parameter, type, constant).orElseThrow(() -> new NotForSql("a bad constant"));
        }
        IRI datatype = RdfTerms.iri(type);
        Operand operand;
        if (parameter == Parameter.NUMBER) {
            operand = Operand.of("CAST(" + converted(lexical, type, toSql) + " AS float8)");
        } else if (Parameter.INSTANT.accepts(datatype)) {
            String time = converted(lexical, type, toSql);
            operand = Operand.time(parameter, datatype.equals(XSD.DATE) ? "CAST(" + time + " AS timestamptz)" : time);
        } else {
            operand = lookThrough(parameter, datatype, lexical, toSql);
        }
        return lexical.isGround() ? operand.fixed() : operand;
    }

    private String converted(ImmutableTerm lexical, RDFTermType type, Function<ImmutableTerm, String> toSql) {
        return toSql.apply(factory.getConversionFromRDFLexical2DB(lexical, type).simplify());
    }

    private static Operand lookThrough(
            Parameter parameter, IRI datatype, ImmutableTerm lexical, Function<ImmutableTerm, String> toSql) {
        if (lexical instanceof ImmutableFunctionalTerm term && parameter != Parameter.TEXT) {
            if (term.getFunctionSymbol() instanceof StoredText stored
                    && (parameter.isGeometry() || parameter == Parameter.PERIOD)) {
                return stored.operand(term.getTerms().stream().map(toSql).toList());
            }
            if (term.getFunctionSymbol() instanceof SqlCall call
                    && call.resultType().equals(datatype)
                    && !datatype.equals(XSD.ANYURI)) {
                Operand result = call.operand(term.getTerms(), toSql);
                return call.definition().parameters().get(0) == Parameter.GEOMETRY ? result.checked(parameter) : result;
            }
        }
        return Operand.parsed(parameter, datatype, toSql.apply(lexical));
    }
}
