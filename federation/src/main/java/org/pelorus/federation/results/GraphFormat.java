package org.pelorus.federation.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFHandler;
import org.eclipse.rdf4j.rio.RDFWriter;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.turtle.TurtleWriterSettings;
import org.pelorus.federation.syntax.Prefixes;

/** The formats of CONSTRUCT and DESCRIBE. */
public enum GraphFormat implements ResultFormat {
    TURTLE("text/turtle application/x-turtle"),
    N_TRIPLES("application/n-triples text/plain"),
    JSON_LD("application/ld+json application/json"),
    RDF_XML("application/rdf+xml application/xml");

    private final String mediaTypes;

    GraphFormat(String mediaTypes) {
        this.mediaTypes = mediaTypes;
    }

    @Override
    public List<String> mediaTypes() {
        return List.of(mediaTypes.split(" ", -1));
    }

    /** A writer that has begun its document. {@code endRDF} ends it, and leaves the stream open. */
    public RDFHandler open(OutputStream out) throws IOException {
        RDFHandler writer = switch (this) {
            case TURTLE -> writer(RDFFormat.TURTLE, out).set(TurtleWriterSettings.ABBREVIATE_NUMBERS, false);
            case N_TRIPLES -> writer(RDFFormat.NTRIPLES, out);
            case RDF_XML -> Rio.createWriter(RDFFormat.RDFXML, out);
            case JSON_LD -> new JsonLdGraph(out);
        };
        return begin(writer);
    }

    /** For a format of text. Given bytes, Rio would encode each character by itself. */
    public static RDFWriter writer(RDFFormat format, OutputStream out) {
        return Rio.createWriter(format, new BufferedWriter(new OutputStreamWriter(out, UTF_8)));
    }

    public static RDFHandler begin(RDFHandler writer) {
        writer.startRDF();
        Prefixes.PREDECLARED.forEach((prefix, namespace) -> {
            if (Set.of("pel", "geo", "sf", "strdf", "rdfs", "xsd").contains(prefix)) {
                writer.handleNamespace(prefix, namespace);
            }
        });
        return writer;
    }

    public void write(Model graph, OutputStream out) throws IOException {
        RDFHandler writer = open(out);
        graph.forEach(writer::handleStatement);
        writer.endRDF();
    }
}
