package org.pelorus.federation.statement;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.jsonldjava.core.DocumentLoader;
import com.github.jsonldjava.core.JsonLdError;
import com.github.jsonldjava.core.RemoteDocument;
import com.google.common.base.Throwables;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.PushbackReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Namespace;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleNamespace;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFHandlerException;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.RDFParser;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.AbstractRDFHandler;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.eclipse.rdf4j.rio.helpers.JSONLDSettings;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.syntax.Prefixes;

/** Stages a file of RDF, whose syntax and compression it tells from the content. It fetches nothing that the file names. */
final class RdfFile extends AbstractRDFHandler {
    private static final int SAMPLE = 4_096;
    private static final Pattern XML = Pattern.compile("(?s)\\s*(<\\?xml|<!|<[\\w:.-]+\\s).*");
    private static final Pattern JSON = Pattern.compile("(?s)\\s*(\\[\\s*(\\{|]\\s*$)|\\{\\s*\").*");

    private final Staging staging;
    private final @Nullable IRI graph;
    private final TimedTrig text = new TimedTrig();
    private final Map<String, String> prefixes = new HashMap<>();
    private boolean namesGraphs;

    RdfFile(Staging staging, @Nullable IRI graph) {
        this.staging = staging;
        this.graph = graph;
    }

    Map<String, String> prefixes() {
        return prefixes;
    }

    List<String> notes() {
        return namesGraphs
                ? List.of("Some triples are in named graphs, which a query reads with GRAPH or FROM.")
                : List.of();
    }

    /** A fault in it gets an IllegalArgumentException. */
    void read(Path file) throws IOException, SQLException {
        String start = "";
        try {
            try (InputStream bytes = open(file)) {
                start = new String(bytes.readNBytes(SAMPLE), charset(file)).replaceFirst("^\uFEFF", "");
            }
            parse(file, start);
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException("it is not text in UTF-8", e);
        } catch (ZipException | EOFException e) {
            throw new IllegalArgumentException("its compression is damaged or cut short", e);
        } catch (StackOverflowError e) {
            throw new IllegalArgumentException("it is nested too deeply", e);
        } catch (RDFParseException | RDFHandlerException e) {

            if (Throwables.getRootCause(e) instanceof SQLException failure) {
                throw failure;
            }
            throw new IllegalArgumentException(complaint(e, start), e);
        }
    }

    private static String complaint(RuntimeException error, String start) {
        String message =
                String.valueOf((JSON.matcher(start).matches() ? Throwables.getRootCause(error) : error).getMessage());
        long line = error instanceof RDFParseException parsing ? parsing.getLineNumber() : -1;
        return (line > 0 ? "in line " + line + ", " : "")
                + StringUtils.abbreviate(
                        message.replaceFirst(" ?\\[line \\d+.*]$", "").replaceAll("\\p{Cc}", " "), 300);
    }

    @SuppressWarnings("removal") // RDF4J 4 has no other way to keep its JSON-LD parser from fetching.
    private void parse(Path file, String start) throws IOException {
        boolean xml = XML.matcher(start).matches();
        RDFParser parser = xml
                ? Rio.createParser(RDFFormat.RDFXML)
                : JSON.matcher(start).matches() ? Rio.createParser(RDFFormat.JSONLD) : text;
        parser.setRDFHandler(this)
                .set(BasicParserSettings.PROCESS_ENCODED_RDF_STAR, false)
                .set(
                        BasicParserSettings.NAMESPACES,
                        Prefixes.PREDECLARED.entrySet().stream()
                                .<Namespace>map(prefix -> new SimpleNamespace(prefix.getKey(), prefix.getValue()))
                                .collect(Collectors.toSet()))
                .set(JSONLDSettings.DOCUMENT_LOADER, new DocumentLoader() {
                    @Override
                    public RemoteDocument loadDocument(String address) {
                        throw new JsonLdError(
                                JsonLdError.Error.LOADING_REMOTE_CONTEXT_FAILED,
                                "<" + address + "> is not fetched; put the context into the file");
                    }
                });
        try (InputStream bytes = open(file)) {
            if (xml) {
                parser.parse(bytes, Prefixes.BASE);
                return;
            }
            PushbackReader letters = new PushbackReader(new BufferedReader(
                    new InputStreamReader(bytes, charset(file).newDecoder())));
            int first = letters.read();
            if (first >= 0 && first != '\uFEFF') {
                letters.unread(first);
            }
            parser.parse(letters, Prefixes.BASE);
        }
    }

    private static InputStream open(Path file) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(new BufferedInputStream(Files.newInputStream(file)), 2);
        byte[] start = bytes.readNBytes(2);
        bytes.unread(start);
        return Arrays.equals(start, new byte[] {0x1f, (byte) 0x8b}) ? new GZIPInputStream(bytes) : bytes;
    }

    private static Charset charset(Path file) throws IOException {
        try (InputStream bytes = open(file)) {
            return HexFormat.of().formatHex(bytes.readNBytes(2)).matches("fffe|feff") ? StandardCharsets.UTF_16 : UTF_8;
        }
    }

    @Override
    public void handleNamespace(String prefix, String namespace) {
        if (namespace.indexOf(0) < 0) {
            prefixes.put(prefix, namespace);
        }
    }

    @Override
    public void handleStatement(Statement triple) {
        namesGraphs |= graph == null && triple.getContext() != null;
        try {
            staging.add(
                    graph == null
                            ? triple
                            : SimpleValueFactory.getInstance()
                                    .createStatement(
                                            triple.getSubject(), triple.getPredicate(), triple.getObject(), graph),
                    text.time());
        } catch (IllegalArgumentException e) {
            throw new RDFParseException(e.getMessage(), e, text.line() > 1 ? text.line() : -1, -1);
        } catch (SQLException e) {
            throw new RDFHandlerException(e);
        }
    }
}
