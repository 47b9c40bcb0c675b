package org.pelorus.federation.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.eclipse.rdf4j.rio.helpers.AbstractRDFHandler;

/**
 * JSON-LD in expanded form, with a node object for each run of one subject. RDF4J's writer would hold the whole graph.
 */
final class JsonLdGraph extends AbstractRDFHandler {
    private static final int LONGEST_RUN = 1_000;

    private final JsonGenerator json;
    private final List<Statement> run = new ArrayList<>();

    JsonLdGraph(OutputStream out) throws IOException {
        json = new JsonFactory().createGenerator(out);
        json.writeStartArray();
    }

    @Override
    public void handleStatement(Statement triple) {
        if (run.size() == LONGEST_RUN
                || (!run.isEmpty() && !run.get(0).getSubject().equals(triple.getSubject()))) {
            writeRun(false);
        }
        run.add(triple);
    }

    @Override
    public void endRDF() {
        writeRun(true);
    }

    private void writeRun(boolean last) {
        try {
            if (!run.isEmpty()) {
                writeNode();
                run.clear();
            }
            if (last) {
                json.writeEndArray();
                json.flush();
            }
        } catch (IOException e) {
            throw new RDFHandlerException(e);
        }
    }

    private void writeNode() throws IOException {
        json.writeStartObject();
        json.writeStringField("@id", id(run.get(0).getSubject()));
        Map<IRI, List<Statement>> byProperty = run.stream()
                .collect(Collectors.groupingBy(Statement::getPredicate, LinkedHashMap::new, Collectors.toList()));
        for (Map.Entry<IRI, List<Statement>> property : byProperty.entrySet()) {
            json.writeArrayFieldStart(property.getKey().stringValue());
            for (Statement triple : property.getValue()) {
                writeObject(triple.getObject());
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    private void writeObject(Value value) throws IOException {
        json.writeStartObject();
        if (value instanceof Literal literal) {
            json.writeStringField("@value", literal.getLabel());
            if (literal.getLanguage().isPresent()) {
                json.writeStringField("@language", literal.getLanguage().get());
            } else if (!literal.getDatatype().equals(XSD.STRING)) {
                json.writeStringField("@type", literal.getDatatype().stringValue());
            }
        } else {
            json.writeStringField("@id", id(value));
        }
        json.writeEndObject();
    }

    private static String id(Value resource) {
        return resource.isBNode() ? "_:" + resource.stringValue() : resource.stringValue();
    }
}
