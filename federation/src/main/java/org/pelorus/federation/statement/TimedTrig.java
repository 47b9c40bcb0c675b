package org.pelorus.federation.statement;

import java.io.IOException;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.rio.trig.TriGParser;
import org.jspecify.annotations.Nullable;
import org.pelorus.obda.value.Terms;

/** TriG, and so Turtle, N-Triples and N-Quads, in which a graph's name and a valid time may follow an object. */
final class TimedTrig extends TriGParser {
    private static final int LONGEST_PERIOD = 100;

    private @Nullable Value time;
    private int brackets;

    /** Of the triple that is being reported. */
    @Nullable
    Value time() {
        return time;
    }

    int line() {
        return getLineNumber();
    }

    @Override
    protected void parseObject() throws IOException {
        if (RDF.FIRST.equals(predicate)) {
            super.parseObject();
            return;
        }
        object = "([".indexOf(peekCodePoint()) >= 0 ? parseBracketed() : parseValue();
        Resource outer = getContext();
        if ("<_".indexOf(skipWSC()) >= 0 && parseValue() instanceof Resource graph) {
            setContext(graph);
        }
        int next = skipWSC();
        time = next == '"' || next == '\'' ? parseValue() : next == '[' || next == '(' ? barePeriod() : null;
        reportStatement(subject, predicate, object);
        time = null;
        setContext(outer);
    }

    /** Without a subject, the parser does not report the triple whose object it is. */
    private Resource parseBracketed() throws IOException {
        Resource outer = subject;
        subject = null;
        Resource node = peekCodePoint() == '(' ? parseCollection() : parseImplicitBlank();
        subject = outer;
        return node;
    }

    @Override
    protected Resource parseImplicitBlank() throws IOException {
        brackets++;
        Resource node = super.parseImplicitBlank();
        brackets--;
        return node;
    }

    /** Outside braces, RDF4J takes anything for the dot, and the end of the file too. */
    @Override
    protected void parsePredicateObjectList() throws IOException {
        super.parsePredicateObjectList();
        if (brackets == 0) {
            verifyCharacterOrFail(skipWSC(), ".}");
        }
    }

    private Value barePeriod() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int next = 0; next != ']' && next != ')'; text.appendCodePoint(next)) {
            next = readCodePoint();
            if (next < 0 || next == '\n' || text.length() > LONGEST_PERIOD) {
                reportFatalError("Expected '.', or a period such as [2024-05-01T12:00:00Z,UC)");
            }
        }
        return Terms.literal(text.toString(), Terms.PERIOD);
    }

    /** RDF4J reads a missing object as a number without digits, and a dot that no space follows as a part of one. */
    @Override
    protected Literal parseNumber() throws IOException {
        Literal number = super.parseNumber();
        if (!number.getLabel().matches(".*\\d\\.?")) {
            reportFatalError("Expected an RDF value here");
        }
        if (!number.getLabel().endsWith(".")) {
            return number;
        }
        unread('.');
        return Terms.literal(StringUtils.chop(number.getLabel()), XSD.INTEGER);
    }
}
