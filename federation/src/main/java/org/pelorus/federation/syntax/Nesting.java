package org.pelorus.federation.syntax;

import java.util.Set;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderConstants;
import org.eclipse.rdf4j.query.parser.sparql.ast.SyntaxTreeBuilderTokenManager;
import org.eclipse.rdf4j.query.parser.sparql.ast.Token;
import org.eclipse.rdf4j.query.parser.sparql.ast.UnicodeEscapeStream;
import org.pelorus.obda.query.QueryFailure;

/** Refuses a query whose brackets go so deep that planning it would take long, before anything else is done with it. */
final class Nesting {
    private static final int DEEPEST = 64;
    private static final Set<Integer> OPENING = Set.of(
            SyntaxTreeBuilderConstants.LBRACE, SyntaxTreeBuilderConstants.LPAREN, SyntaxTreeBuilderConstants.LBRACK);
    private static final Set<Integer> CLOSING = Set.of(
            SyntaxTreeBuilderConstants.RBRACE, SyntaxTreeBuilderConstants.RPAREN, SyntaxTreeBuilderConstants.RBRACK);

    private Nesting() {}

    static void check(String query) throws QueryFailure {
        if (query.chars().filter(letter -> "{([".indexOf(letter) >= 0).count() <= DEEPEST) {
            return;
        }
        SyntaxTreeBuilderTokenManager tokens = new SyntaxTreeBuilderTokenManager(new UnicodeEscapeStream(query, 1));
        int depth = 0;
        try {
            for (Token token = tokens.getNextToken();
                    token.kind != SyntaxTreeBuilderConstants.EOF;
                    token = tokens.getNextToken()) {
                depth += OPENING.contains(token.kind) ? 1 : CLOSING.contains(token.kind) ? -1 : 0;
                if (depth > DEEPEST) {
                    throw new QueryFailure(
                            QueryFailure.Kind.INVALID,
                            "The query is nested too deeply: at line %s, over %s brackets are open."
                                    .formatted(token.beginLine, DEEPEST),
                            null);
                }
            }
        } catch (Error malformed) {
            // The lexer's way to refuse a word or an escape. The parser words it for the user.
            if (malformed instanceof VirtualMachineError) {
                throw malformed;
            }
        }
    }
}
