package org.pelorus.obda.ontop;

import it.unibz.inf.ontop.model.term.ImmutableFunctionalTerm;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.RDFConstant;
import it.unibz.inf.ontop.model.term.RDFTermTypeConstant;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.term.functionsymbol.FunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.RDFTermFunctionSymbol;
import it.unibz.inf.ontop.model.term.functionsymbol.db.DBIfElseNullFunctionSymbol;
import it.unibz.inf.ontop.model.type.ObjectRDFType;
import it.unibz.inf.ontop.model.type.RDFDatatype;
import it.unibz.inf.ontop.model.type.RDFTermType;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.value.Terms;

/** Takes apart and puts together Ontop's RDF terms, each of which is a lexical form and a type. */
final class RdfTerms {
    private RdfTerms() {}

    static boolean isTakenApart(ImmutableTerm term) {
        return term instanceof RDFConstant || symbol(term) instanceof RDFTermFunctionSymbol;
    }

    static @Nullable FunctionSymbol symbol(ImmutableTerm term) {
        return term instanceof ImmutableFunctionalTerm call ? call.getFunctionSymbol() : null;
    }

    /** The term and all within it. */
    static Stream<ImmutableFunctionalTerm> calls(ImmutableTerm term) {
        return term instanceof ImmutableFunctionalTerm call
                ? Stream.concat(Stream.of(call), call.getTerms().stream().flatMap(RdfTerms::calls))
                : Stream.empty();
    }

    static ImmutableTerm lexical(ImmutableTerm term, TermFactory factory) {
        return term instanceof RDFConstant constant
                ? factory.getDBStringConstant(constant.getValue())
                : ((ImmutableFunctionalTerm) term).getTerm(0);
    }

    /** The type that it has wherever it is bound; null where that is not known yet, or depends on the row. */
    static @Nullable RDFTermType type(ImmutableTerm term) {
        if (term instanceof RDFConstant constant) {
            return constant.getType();
        }
        ImmutableTerm type = isTakenApart(term) ? ((ImmutableFunctionalTerm) term).getTerm(1) : term;
        while (symbol(type) instanceof DBIfElseNullFunctionSymbol) {
            type = ((ImmutableFunctionalTerm) type).getTerm(1);
        }
        return type instanceof RDFTermTypeConstant constant ? constant.getRDFTermType() : null;
    }

    /** Of a term that is taken apart; empty where a union has yet to show them. */
    static List<RDFTermType> possibleTypes(ImmutableTerm term) {
        if (term instanceof RDFConstant constant) {
            return List.of(constant.getType());
        }
        ImmutableTerm type = ((ImmutableFunctionalTerm) term).getTerm(1);
        return Stream.concat(Stream.of(type), calls(type).flatMap(call -> call.getTerms().stream()))
                .flatMap(part -> part instanceof RDFTermTypeConstant constant
                        ? Stream.of(constant.getRDFTermType())
                        : Stream.empty())
                .toList();
    }

    /** Null unless each has one. */
    static @Nullable List<RDFTermType> types(List<? extends ImmutableTerm> terms) {
        List<RDFTermType> types =
                terms.stream().flatMap(term -> Stream.ofNullable(type(term))).toList();
        return types.size() == terms.size() ? types : null;
    }

    /** As {@link Parameter#accepts} takes it. */
    static IRI iri(RDFTermType type) {
        if (type instanceof RDFDatatype datatype) {
            return Terms.iri(datatype.getIRI().getIRIString());
        }
        return ((ObjectRDFType) type).isBlankNode() ? OWL.NOTHING : RDFS.RESOURCE;
    }

    static RDFDatatype datatype(IRI iri, TermFactory factory) {
        return factory.getTypeFactory()
                .getDatatype(new org.apache.commons.rdf.simple.SimpleRDF().createIRI(iri.stringValue()));
    }

    /** It is unbound where the lexical form is null. */
    static ImmutableFunctionalTerm literal(ImmutableTerm lexical, IRI datatype, TermFactory factory) {
        return factory.getRDFFunctionalTerm(
                lexical,
                factory.getIfElseNull(
                        factory.getDBIsNotNull(lexical), factory.getRDFTermTypeConstant(datatype(datatype, factory))));
    }
}
