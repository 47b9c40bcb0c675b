package org.pelorus.federation.statement;

import com.google.common.collect.Sets;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.pelorus.federation.syntax.Prefixes;
import org.pelorus.obda.value.Terms;

/** The last two bits of a term's id tell its kind. */
public enum TermKind {
    /** An IRI in the namespace of the virtual graph's things. */
    OURS(0),
    /** Any other IRI, or a blank node. */
    OTHER(1),
    LITERAL(2);

    private static final Pattern OUR_VOCABULARY =
            Pattern.compile(Stream.of(Terms.PEL, Terms.LAYER, Terms.GEO, Terms.SF, Terms.GML, Terms.STRDF)
                    .map(namespace -> namespace.replace(".", "\\."))
                    .collect(Collectors.joining("|", "^(", ")")));

    final int code;

    TermKind(int code) {
        this.code = code;
    }

    public static TermKind of(Value term) {
        return term.isLiteral() ? LITERAL : term.isIRI() && term.stringValue().startsWith(Prefixes.BASE) ? OURS : OTHER;
    }

    /** Whether the virtual graph alone may say it of its things. */
    public static boolean isReserved(IRI propertyOrClass) {
        return OUR_VOCABULARY.matcher(propertyOrClass.stringValue()).find();
    }

    /** The same, in SQL. */
    static String isReserved(String text) {
        return text + " ~ '" + OUR_VOCABULARY + "'";
    }

    /** In SQL, whether an id is of this kind. */
    public String test(String id) {
        return id + " & 3 = " + code;
    }

    static Set<TermKind> ofBits(int bits) {
        return Stream.of(values()).filter(kind -> (bits >> kind.code & 1) == 1).collect(Sets.toImmutableEnumSet());
    }
}
