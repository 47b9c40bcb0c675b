package org.pelorus.federation.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.obda.query.QueryFailure;

class SparqlSyntaxTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT * { ?s ?p }                         | 1 | 18 | "}" is not expected
            SELECT * {\\n  ?s ?p ?o\\n  FILTR(?o) }    | 3 | 3  | FILTR is not a keyword
            SELECT * {\\n ?s nope:x ?o }               | 2 | 5  | the prefix "nope:" is not declared
            SELECT * { ?s ?p ?o                        | 1 | 19 | ends too soon
            DELETE WHERE { ?s ?p ?o }                  | 1 | 1  | read-only
            """)
    void anErrorIsPlacedInTheUsersOwnText(String query, int line, int column, String complaint) {
        assertThatThrownBy(() -> SparqlSyntax.parse(query.replace("\\n", "\n")))
                .hasMessageContaining(complaint)
                .isInstanceOfSatisfying(
                        QueryFailure.class,
                        failure -> assertThat(failure.location()).isEqualTo(new QueryFailure.Location(line, column)));
    }

    @Test
    void aQuerysOwnPrefixWinsAndACommentDeclaresNone() throws Exception {
        assertThat(SparqlSyntax.parse("PREFIX pel: <urn:mine:>\n# PREFIX geo: <urn:other:>\nASK { ?s pel:a geo:b }")
                        .getTupleExpr()
                        .toString())
                .contains("urn:mine:a", "http://www.opengis.net/ont/geosparql#b");
    }

    @Test
    void endlessNestingIsARefusalAndNoCrash() {
        assertThatThrownBy(() -> SparqlSyntax.parse("ASK " + "{".repeat(100_000)))
                .hasMessage("The query is nested too deeply: at line 1, over 64 brackets are open.");
    }
}
