package org.pelorus.server.federation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;

class MistakenRulesTest {
    private static Api api;

    @BeforeAll
    static void start() throws Exception {
        api = SharedService.emptied();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Tanker(?v) ^ hasName(?v ?n) -> Alert(?v)                  | line 1, column 25: , or ) is expected
            Tanker(?v) -> Alert(?w)                                   | no atom of the body binds ?w
            Tanker(?v) ^ swrlb:bigger(?v, 1) -> Alert(?v)             | swrlb:bigger is not a known built-in
            Tanker(?v) ^ swrlb:lessThan(?v) -> Alert(?v)              | takes 2 arguments
            Tankr(?v) -> Alert(?v)                                    | The nearest is pel:Tanker
            hasPortCall(?v, ?c) -> Alert(?v, ?c)                      | take its strdf:hasTime
            Tanker(?vessel) -> CargoShip(?vessel)                     | cannot assign pel:CargoShip
            Tanker(?vessel) -> hasName(?vessel, 'X')                  | the head is Alert
            SELECT ?v { ?v a pel:Tanker }                             | must bind ?vessel
            SELECT * { ?vessel a pel:Tanker } LIMIT 1                 | no LIMIT
            SELECT * { ?vessel pel:hasName ?time }                    | A time is an xsd:dateTime
            ASK { ?vessel a pel:Tanker }                              | A rule is a SELECT
            SELECT * { ?vessel pel:hasMMSI 7 }                        | the value of pel:hasMMSI is text
            SELECT * { ?vessel a [] SERVICE <service:wikidata> { } }  | --allow-service wikidata
            """)
    void aMistakenRuleIsRefusedWithItsCause(String text, String cause) throws Exception {
        assertThat(Api.problem(
                                api.send(
                                        "PUT",
                                        "/api/rules/mistaken",
                                        Api.JSON.writeValueAsString(Map.of("text", text))),
                                400)
                        .get("detail")
                        .asText())
                .contains(cause);
        assertThat(api.get("/api/rules/mistaken").statusCode()).isEqualTo(404);
    }
}
