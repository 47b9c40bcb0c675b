package org.pelorus.obda.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.obda.mapping.Document;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.profiles.OWL2QLProfile;

class OntologyTest {
    private static final String PEL = "https://w3id.org/pelorus/ontology#";

    @Test
    void isInTheOwl2QlProfile() throws Exception {
        var ontology = OWLManager.createOWLOntologyManager()
                .loadOntologyFromOntologyDocument(new StringDocumentSource(Definitions.resource("pelorus.ttl")));
        assertThat(ontology.getLogicalAxiomCount()).isGreaterThan(50);
        assertThat(new OWL2QLProfile().checkOntology(ontology).getViolations()).isEmpty();
    }

    @Test
    void everyTermThatItOrTheMappingsUseHasALabelAndAComment() throws Exception {
        Model ontology = Definitions.SHIPPED.ontology(Set.of());
        Model mappings = new LinkedHashModel();
        for (Document document : Definitions.SHIPPED.ownMappings()) {
            mappings.addAll(document.triples());
        }
        List<IRI> terms = Stream.of(ontology.subjects(), ontology.objects(), mappings.objects())
                .flatMap(Set::stream)
                .filter(term -> term.isIRI() && term.stringValue().startsWith(PEL))
                .map(IRI.class::cast)
                .toList();
        assertThat(terms)
                .isNotEmpty()
                .allMatch(term ->
                        ontology.contains(term, RDFS.LABEL, null) && ontology.contains(term, RDFS.COMMENT, null));
    }
}
