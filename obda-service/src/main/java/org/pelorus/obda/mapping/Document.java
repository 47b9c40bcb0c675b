package org.pelorus.obda.mapping;

import java.io.IOException;
import java.io.StringReader;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.ParserConfig;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.XMLParserSettings;

/**
 * An ontology or a file of mappings.
 *
 * @param name as messages give it
 */
public record Document(String name, String text) {
    /** What its relative IRIs are resolved against. */
    public static final String BASE = "https://w3id.org/pelorus/user";

    /** It is in Turtle, N-Triples or RDF/XML. */
    public Model triples() throws IOException {
        boolean xml = text.stripLeading().matches("(?s)<(\\?xml|!|rdf:RDF).*");
        try {
            return Rio.parse(
                    new StringReader(text),
                    BASE,
                    xml ? RDFFormat.RDFXML : RDFFormat.TURTLE,
                    new ParserConfig()
                            .set(XMLParserSettings.LOAD_EXTERNAL_DTD, false)
                            .set(XMLParserSettings.EXTERNAL_GENERAL_ENTITIES, false)
                            .set(XMLParserSettings.EXTERNAL_PARAMETER_ENTITIES, false),
                    SimpleValueFactory.getInstance(),
                    null);
        } catch (RDFParseException e) {
            throw new IOException(
                    "%s cannot be read as %s: %s".formatted(name, xml ? "RDF/XML" : "Turtle", e.getMessage()), e);
        }
    }
}
