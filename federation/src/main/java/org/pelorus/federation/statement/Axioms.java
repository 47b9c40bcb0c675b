package org.pelorus.federation.statement;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.pelorus.obda.value.Terms;

/** The RDFS axioms of the service's ontology, which hold always and in every data set. */
public record Axioms(List<Statement> triples, String digest) {
    static final List<IRI> PROPERTIES = List.of(RDFS.SUBCLASSOF, RDFS.SUBPROPERTYOF, RDFS.DOMAIN, RDFS.RANGE);

    /** Those of layers are left out, since they come and go. */
    public static Axioms of(Model ontology) {
        Model found = new LinkedHashModel();
        PROPERTIES.forEach(property -> found.addAll(ontology.filter(null, property, null)));
        Map.of(OWL.EQUIVALENTCLASS, RDFS.SUBCLASSOF, OWL.EQUIVALENTPROPERTY, RDFS.SUBPROPERTYOF)
                .forEach((equivalence, hierarchy) -> {
                    for (Statement axiom : ontology.filter(null, equivalence, null)) {
                        if (axiom.getObject() instanceof IRI other) {
                            found.add(axiom.getSubject(), hierarchy, other);
                            found.add(other, hierarchy, axiom.getSubject());
                        }
                    }
                });
        List<Statement> triples = found.stream()
                .filter(axiom -> axiom.getSubject().isIRI()
                        && axiom.getObject().isIRI()
                        && !axiom.getSubject().stringValue().startsWith(Terms.LAYER))
                .sorted(Comparator.comparing(Statement::toString))
                .toList();
        return new Axioms(
                triples, Hashing.sha256().hashString(triples.toString(), UTF_8).toString());
    }
}
