package org.pelorus.federation.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/** SPARQL's TSV. RDF4J's writer leaves most strings without their quotes. */
final class TsvTable implements TableWriter {
    /** The numbers that Turtle writes bare. */
    private static final Map<IRI, Pattern> BARE = Map.of(
            XSD.INTEGER, Pattern.compile("[+-]?\\d+"),
            XSD.DECIMAL, Pattern.compile("[+-]?\\d*\\.\\d+"),
            XSD.DOUBLE, Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)[eE][+-]?\\d+"));

    private final Writer out;

    TsvTable(List<String> variables, OutputStream stream) throws IOException {
        out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        out.write(variables.stream().map(name -> "?" + name).collect(Collectors.joining("\t", "", "\n")));
    }

    @Override
    public void accept(@Nullable Value[] solution) throws IOException {
        for (int i = 0; i < solution.length; i++) {
            Value value = solution[i];
            out.write(i == 0 ? "" : "\t");
            if (value instanceof Literal literal) {
                Pattern bare = BARE.get(literal.getDatatype());
                if (bare != null && bare.matcher(literal.getLabel()).matches()) {
                    out.write(literal.getLabel());
                } else {
                    NTriplesUtil.append(literal, out, true, false);
                }
            } else if (value != null) {
                NTriplesUtil.append(value, out, true, false);
            }
        }
        out.write('\n');
    }

    @Override
    public void finish() throws IOException {
        out.flush();
    }
}
