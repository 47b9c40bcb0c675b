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
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBIfElseNullFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBIsNullOrNotFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBTypeConversionFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.IRIStringTemplateFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.impl.DBIntIndexFunctionSymbolImpl;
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
            if (call.getTerm(1) instanceof ImmutableFunctionalTerm optional) {
                lexical = guarded(optional, lexical, columns);
                type = lexical == null ? null : soleType(optional.getTerm(1));
            }
            if (lexical != null && type != null) {
                return value(lexical, maker(type));
            }
        }
        return interpret(term, columns, types);
    }

    private static SqlQuery.Term value(Text lexical, Function<String, Value> maker) {
        return row -> {
            String text = lexical.from(row);
            return text == null ? null : maker.apply(text);
        };
    }

    /** What OPTIONAL makes: the text where a column is not null. Null for a call of any other form. */
    private static @Nullable Text guarded(ImmutableFunctionalTerm call, @Nullable Text text, List<Variable> columns) {
        if (text != null
                && call.getFunctionSymbol() instanceof DBIfElseNullFunctionSymbol
                && call.getTerm(0) instanceof ImmutableFunctionalTerm test
                && test.getFunctionSymbol() instanceof DBIsNullOrNotFunctionSymbol nullness
                && !nullness.isTrueWhenNull()
                && test.getTerm(0) instanceof Variable guard) {
            int column = columns.indexOf(guard);
            return row -> row[column] == null ? null : text.from(row);
        }
        return null;
    }

    /** What a union makes: the first argument numbers the others from 0. */
    private static @Nullable Text choice(ImmutableFunctionalTerm call, List<Variable> columns) {
        List<Text> arguments = new ArrayList<>();
        for (ImmutableTerm argument : call.getTerms()) {
            Text text = text(argument, columns);
            if (text == null) {
                return null;
            }
            arguments.add(text);
        }
        return row -> {
            String branch = arguments.get(0).from(row);
            return branch == null
                    ? null
                    : arguments.get(1 + Integer.parseInt(branch)).from(row);
        };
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
            if (call.getFunctionSymbol() instanceof DBIntIndexFunctionSymbolImpl) {
                return choice(call, columns);
            }
            if (call.getFunctionSymbol() instanceof DBIfElseNullFunctionSymbol) {
                return guarded(call, text(call.getTerm(1), columns), columns);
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
