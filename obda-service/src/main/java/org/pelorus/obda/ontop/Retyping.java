package org.pelorus.obda.ontop;

import com.google.common.collect.ImmutableList;
import it.unibz.inf.ontop.iq.node.VariableNullability;
import it.unibz.inf.ontop.model.term.IRIConstant;
import it.unibz.inf.ontop.model.term.ImmutableTerm;
import it.unibz.inf.ontop.model.term.TermFactory;
import it.unibz.inf.ontop.model.type.RDFTermType;
import it.unibz.inf.ontop.model.type.TypeFactory;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.pelorus.obda.function.NotForSql;
import org.pelorus.obda.value.Terms;

/** STRDT with a constant datatype whose bad forms the SQL takes as evaluation errors. */
final class Retyping extends LateSymbol {
    Retyping(TypeFactory types) {
        super("STRDT", 2, types);
    }

    @Override
    protected ImmutableTerm buildTermAfterEvaluation(
            ImmutableList<ImmutableTerm> terms, TermFactory factory, VariableNullability nullability) {
        RDFTermType type = RdfTerms.type(terms.get(0));
        if (type == null || !(terms.get(1) instanceof IRIConstant constant)) {
            return factory.getImmutableFunctionalTerm(this, terms);
        }
        if (!RdfTerms.iri(type).equals(XSD.STRING)) {
            return factory.getNullConstant();
        }
        IRI datatype = Terms.iri(constant.getValue());
        if (datatype.stringValue().startsWith(XSD.NAMESPACE)
                && !datatype.equals(XSD.STRING)
                && !datatype.equals(XSD.ANYURI)) {
            throw new NotForSql("STRDT with a datatype that SQL would cast to");
        }
        return RdfTerms.literal(RdfTerms.lexical(terms.get(0), factory), datatype, factory)
                .simplify(nullability);
    }
}
