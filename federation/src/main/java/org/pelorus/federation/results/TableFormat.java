package org.pelorus.federation.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.eclipse.rdf4j.query.resultio.BooleanQueryResultFormat;
import org.eclipse.rdf4j.query.resultio.QueryResultIO;
import org.eclipse.rdf4j.query.resultio.TupleQueryResultFormat;
import org.eclipse.rdf4j.query.resultio.TupleQueryResultWriter;
import org.eclipse.rdf4j.rio.helpers.BasicWriterSettings;
import org.jspecify.annotations.Nullable;

/** The formats of SELECT and ASK. */
public enum TableFormat implements ResultFormat {
    JSON("application/sparql-results+json application/json"),
    XML("application/sparql-results+xml application/xml text/xml"),
    CSV("text/csv"),
    TSV("text/tab-separated-values"),
    GEOJSON("application/geo+json");

    private final String mediaTypes;

    TableFormat(String mediaTypes) {
        this.mediaTypes = mediaTypes;
    }

    @Override
    public List<String> mediaTypes() {
        return List.of(mediaTypes.split(" ", -1));
    }

    public TableWriter open(List<String> variables, OutputStream out) throws IOException {
        return switch (this) {
            case JSON -> standard(TupleQueryResultFormat.JSON, variables, out);
            case XML -> standard(TupleQueryResultFormat.SPARQL, variables, out);
            case TSV -> new TsvTable(variables, out);
            case CSV -> new CsvTable(variables, out);
            case GEOJSON -> new GeoJsonTable(variables, out);
        };
    }

    /** The standard has no CSV or TSV for ASK; those get the bare word. */
    public void writeBoolean(boolean answer, OutputStream out) throws IOException {
        switch (this) {
            case JSON -> out.write(("{\"head\":{},\"boolean\":" + answer + "}").getBytes(UTF_8));
            case XML -> QueryResultIO.writeBoolean(answer, BooleanQueryResultFormat.SPARQL, out);
            default -> out.write((answer + "\n").getBytes(UTF_8));
        }
    }

    private static TableWriter standard(TupleQueryResultFormat format, List<String> variables, OutputStream out) {
        TupleQueryResultWriter writer = QueryResultIO.createTupleWriter(format, out);
        writer.getWriterConfig().set(BasicWriterSettings.PRETTY_PRINT, false);
        writer.startQueryResult(variables);
        return new TableWriter() {
            @Override
            public void accept(@Nullable Value[] solution) {
                MapBindingSet bound = new MapBindingSet(solution.length * 2);
                for (int i = 0; i < solution.length; i++) {
                    if (solution[i] != null) {
                        bound.addBinding(variables.get(i), solution[i]);
                    }
                }
                writer.handleSolution(bound);
            }

            @Override
            public void finish() {
                writer.endQueryResult();
            }
        };
    }
}
