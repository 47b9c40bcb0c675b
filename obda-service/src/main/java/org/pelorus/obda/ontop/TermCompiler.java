package org.pelorus.obda.ontop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import it.unibz.inf.ontop.iq.node.ConstructionNode;
import it.unibz.inf.ontop.model.template.Template;
import it.unibz.inf.ontop.model.term.Constant;
import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.RDFConstant;
import it.unibz.inf.ontop.model.term.RDFTermTypeConstant;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.Variable;
import it.unibz.inf.ontop.model.term.functionsymbol.RDFTermFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBTypeConversionFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.IRIStringTemplateFunctionSymbol;
import it.unibz.inf.ontop.model.type.DBTermType;
import it.unibz.inf.ontop.model.type.LanguageTag;
import it.unibz.inf.ontop.model.type.ObjectRDFType;
import it.unibz.inf.ontop.model.type.RDFDatatype;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.substitution.SubstitutionFactory;
import it.unibz.inf.ontop.utils.R2RMLIRISafeEncoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.query.SqlQuery;

/**
 * Compiles the expressions by which Ontop makes RDF terms of a row. Ontop would substitute and simplify them anew for
 * every row; here the usual shapes become plain code, and only the others go that way.
 */
final class TermCompiler {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private interface Text {
        @Nullable
        String from(@Nullable String[] row);
    }

    private final TermFactory terms;
    private final SubstitutionFactory substitutions;

    TermCompiler(TermFactory terms, SubstitutionFactory substitutions) {
        this.terms = terms;
        this.substitutions = substitutions;
    }

    SqlQuery.Term compile(
            String variable, ConstructionNode construction, List<Variable> columns, Map<Variable, DBTermType> types) {
        ImmutableTerm term = construction.getSubstitution().get(terms.getVariable(variable));
        if (term == null || term.isNull()) {
            return row -> null;
        }
        if (term instanceof ImmutableFunctionalTerm call && call.getFunctionSymbol() instanceof RDFTermFunctionSymbol) {
            Text lexical = text(call.getTerm(0), columns);
            RDFTermType type = soleType(call.getTerm(1));
            if (lexical != null && type != null) {
                Function<String, Value> maker = maker(type);
                return row -> {
                    String text = lexical.from(row);
                    return text == null ? null : maker.apply(text);
                };
            }
        }
        return interpret(term, columns, types);
    }

    private static @Nullable RDFTermType soleType(ImmutableTerm term) {
        return term instanceof RDFTermTypeConstant constant ? constant.getRDFTermType() : null;
    }

    private static @Nullable Text text(ImmutableTerm term, List<Variable> columns) {
        if (term instanceof Variable variable) {
            int column = columns.indexOf(variable);
            return row -> row[column];
        }
        if (term instanceof ImmutableFunctionalTerm call) {
            if (call.getFunctionSymbol() instanceof DBTypeConversionFunctionSymbol cast && cast.isSimple()) {
                return text(call.getTerm(0), columns);
            }
            if (call.getFunctionSymbol() instanceof IRIStringTemplateFunctionSymbol template) {
                return template(template.getTemplateComponents(), call, columns);
            }
        }
        return null;
    }

    private static @Nullable Text template(
            List<Template.Component> components, ImmutableFunctionalTerm call, List<Variable> columns) {
        List<Text> parts = new ArrayList<>();
        for (Template.Component component : components) {
            Text part = component.isColumnNameReference()
                    ? text(call.getTerm(component.getIndex()), columns)
                    : row -> component.getComponent();
            if (part == null) {
                return null;
            }
            parts.add(component.isColumnNameReference() ? row -> encode(part.from(row)) : part);
        }
        return row -> {
            StringBuilder iri = new StringBuilder(80);
            for (Text part : parts) {
                String text = part.from(row);
                if (text == null) {
                    return null;
                }
                iri.append(text);
            }
            return iri.toString();
        };
    }

    private static @Nullable String encode(@Nullable String text) {
        return text == null ? null : R2RMLIRISafeEncoder.encode(text);
    }

    private SqlQuery.Term interpret(ImmutableTerm term, List<Variable> columns, Map<Variable, DBTermType> types) {
        List<Variable> used = term.getVariableStream().distinct().toList();
        return row -> {
            ImmutableTerm value = used.stream()
                    .collect(substitutions.toSubstitution(
                            variable -> constant(row[columns.indexOf(variable)], requireNonNull(types.get(variable)))))
                    .applyToTerm(term)
                    .simplify();
            return value instanceof RDFConstant made ? maker(made.getType()).apply(made.getValue()) : null;
        };
    }

    private Constant constant(@Nullable String text, DBTermType type) {
        return text == null ? terms.getNullConstant() : terms.getDBConstant(text, type);
    }

    private static Function<String, Value> maker(RDFTermType type) {
        if (type instanceof RDFDatatype datatype) {
            String language =
                    datatype.getLanguageTag().map(LanguageTag::getFullString).orElse(null);
            IRI iri = VALUES.createIRI(datatype.getIRI().getIRIString());
            return text -> language != null ? VALUES.createLiteral(text, language) : VALUES.createLiteral(text, iri);
        }
        return ((ObjectRDFType) type).isBlankNode()
                ? text -> VALUES.createBNode("b" + HexFormat.of().formatHex(text.getBytes(UTF_8)))
                : VALUES::createIRI;
    }
}
