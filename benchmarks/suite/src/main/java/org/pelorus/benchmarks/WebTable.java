package org.pelorus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.pelorus.embedded.Loopback;

/** The first query that a new service answers, on an HTML table that it has yet to fetch. */
final class WebTable {

    private static final String CONFIG = """
            mapping: [web.obda]
            allow-service: %1$s
            tables:
              - name: detentions
                type: html
                url: %1$s
                columns: {imo: text, ship: text, flag: text, tonnage: integer, detained: date}
            """;

    private static final String MAPPING = """
            [PrefixDeclaration]
            : https://example.org/

            [MappingDeclaration] @collection [[
            mappingId detentions
            target :detention/{_row} :imo {imo} ; :ship {ship} ; :flag {flag} ; :tonnage {tonnage} ; :detained {detained} .
            source SELECT * FROM detentions
            ]]
            """;

    private static final String QUERY =
            "PREFIX : <https://example.org/> SELECT ?imo ?ship ?flag ?tonnage ?day { [] :imo ?imo ; :ship ?ship ; :flag ?flag ; :tonnage ?tonnage ; :detained ?day }";

    private WebTable() {}

    static void measure(Bench bench) throws Exception {
        long rows = bench.scaled(100_000);
        byte[] page = LongStream.range(0, rows)
                .mapToObj(row ->
                        "<tr><td>%d</td><td><a href=\"/ships/%2$d\">Ship %2$d</a></td><td>Flag %3$d</td><td>%4$,d</td><td>%5$s</td></tr>\n"
                                .formatted(
                                        9_000_000 + row,
                                        row,
                                        row % 90,
                                        500 + row,
                                        LocalDate.ofEpochDay(10_000 + row % 9_000)))
                .collect(Collectors.joining(
                        "", "<!DOCTYPE html><table><tr><th>IMO<th>Ship<th>Flag<th>Tonnage<th>Detained\n", "</table>"))
                .getBytes(UTF_8);
        HttpServer web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        web.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, page.length);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write(page);
            }
        });
        web.start();
        Files.writeString(bench.work().resolve("web.obda"), MAPPING);
        Path config = Files.writeString(
                bench.work().resolve("web.yaml"),
                CONFIG.formatted(
                        "http://" + Loopback.HOST + ":" + web.getAddress().getPort()));
        try (Instance service = Instance.fresh(bench, "web", "--config=" + config)) {
            Timings.Task ask = () -> {
                try (BufferedReader csv =
                        new BufferedReader(new InputStreamReader(service.http().query(QUERY, "text/csv"), UTF_8))) {
                    Bench.check(csv.lines().count() == rows + 1, "The web table is not whole.");
                }
            };
            double cold = Timings.of(ask);
            Bench.report(
                    "All %,d rows of an HTML table, as a new service's first query".formatted(rows),
                    "%s; then %s".formatted(Timings.text(cold), Timings.text(Timings.of(ask))),
                    "",
                    "5,000 ms",
                    cold < 5_000);
        } finally {
            web.stop(0);
        }
    }
}
