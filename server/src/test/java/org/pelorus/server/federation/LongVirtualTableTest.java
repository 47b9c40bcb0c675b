package org.pelorus.server.federation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.server.OwnService;

class LongVirtualTableTest {
    private static final String CONFIG = """
            allow-service: [HOST/ships]
            mapping: [ships.obda]
            tables:
              - {name: ships, type: json, url: HOST/ships, cache: 0, columns: {v: text}}
            """;

    /** The two starts put the pairs at odd and at even places, so that one lies across the edge of any buffer. */
    @Test
    void keepsCharactersOfTwoCodeUnits(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("ships.obda"), """
                [PrefixDeclaration]

                [MappingDeclaration] @collection [[
                mappingId ships
                target <urn:x:ships/{_row}> <urn:x:text> {v} .
                source SELECT _row, v FROM ships
                ]]
                """);
        try (StandIn web = new StandIn();
                OwnService own = OwnService.with(
                        "longtable",
                        "--config",
                        Files.writeString(folder.resolve("pelorus.yaml"), CONFIG.replace("HOST", web.url(""))))) {
            for (String start : List.of("a", "ab")) {
                String text = start + "🚢".repeat(40_000);
                web.on(
                        "/ships",
                        exchange -> StandIn.reply(
                                exchange, 200, "[{\"v\": \"" + text + "\"}]", "Content-Type", "application/json"));
                assertThat(own.api.select("SELECT ?v { [] <urn:x:text> ?v }")).containsExactly(text);
            }
        }
    }
}
