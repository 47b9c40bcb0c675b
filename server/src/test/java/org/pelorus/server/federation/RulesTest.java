package org.pelorus.server.federation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pelorus.alerts.rule.Rule;
import org.pelorus.alerts.rule.Rules;
import org.pelorus.federation.rule.ShippedRules;
import org.pelorus.obda.mapping.Definitions;
import org.pelorus.server.Api;
import org.pelorus.server.Cli;
import org.pelorus.server.OwnService;
import org.pelorus.server.Voyage;

class RulesTest {
    private static final String FAST = """
            # message: {vessel} made {knots} kn.
            # severity: info
            SELECT ?vessel ?time ?knots { ?vessel pel:hasLocation [ pel:hasDateTime ?time ; pel:hasSpeed ?knots ] FILTER(?knots > 20) }""";

    private static StandIn remote;
    private static OwnService own;

    @BeforeAll
    static void start() throws Exception {
        remote = new StandIn();
        own = open();
    }

    private static OwnService open() throws Exception {
        return new OwnService("rules", 2, Map.of(), Definitions.SHIPPED, StandIn.allowing(List.of(), remote.url("/")));
    }

    @AfterEach
    void switchOff() throws Exception {
        for (Rules.State state : own.service.rules().all()) {
            own.service.rules().save(state.rule().switched(false));
        }
    }

    @AfterAll
    static void stop() {
        own.close();
        remote.close();
    }

    private static HttpResponse<String> put(String name, Map<String, Object> members) throws Exception {
        return own.api.send("PUT", "/api/rules/" + name, Api.JSON.writeValueAsString(members));
    }

    private static void add(String name, String text) throws Exception {
        assertThat(put(name, Map.of("text", text)))
                .satisfies(answer ->
                        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(201));
    }

    private static void enable(String... names) throws Exception {
        for (String name : names) {
            Api.json(put(name, Map.of("enabled", true)));
        }
    }

    private static void settle() {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(own.sql("""
                SELECT chore FROM pelorus_internal.change UNION ALL
                SELECT name || coalesce(failure, '') FROM pelorus_internal.rule_backlog JOIN pelorus_internal.rule ON name = rule WHERE name NOT LIKE 'bad%'""")).isEmpty());
    }

    private static void ingest(Voyage... voyages) throws Exception {
        own.api.ingest(Voyage.table(voyages));
        settle();
    }

    private static List<JsonNode> alerts(String rule) throws Exception {
        return own.api.alerts("type=rule&state=open,closed,withdrawn").stream()
                .filter(alert -> alert.path("rule").asText().equals(rule))
                .sorted(Comparator.comparing(alert -> alert.path("start").asText()))
                .toList();
    }

    private static List<String> episodes(List<JsonNode> alerts) {
        return alerts.stream()
                .map(alert -> Stream.of("start", "end", "state")
                        .map(member -> alert.path(member).asText())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    @Test
    void anEpisodeIsOneAlertHoweverItsReportsComeAndAcrossARestart() throws Exception {
        add("fast", FAST);
        List<String> rows = new Voyage(211000001, 7, 54)
                .every(60)
                .is("ANNA", 70, 100)
                .sail(90, 10, 10)
                .sail(90, 22, 10)
                .sail(90, 10, 5)
                .sail(90, 23, 10)
                .sail(90, 10, 30)
                .sail(90, 24, 10)
                .rows();
        own.api.ingest(Voyage.table(rows.subList(0, 15)));
        settle();
        JsonNode first = alerts("fast").get(0);
        assertThat(first.path("state").asText()).isEqualTo("open");
        own.api.ingest(Voyage.table(rows.subList(15, 28)));
        own.close();
        own = open();
        own.api.ingest(Voyage.table(rows.subList(20, rows.size())));
        settle();

        List<JsonNode> alerts = alerts("fast");
        assertThat(episodes(alerts))
                .containsExactly(Voyage.at(10) + " " + Voyage.at(34) + " closed", Voyage.at(65) + " null open");
        assertThat(alerts.get(0).get("id")).isEqualTo(first.get("id"));
        assertThat(List.of(
                        first.path("message").asText(),
                        first.path("severity").asText(),
                        first.path("raisedAt").asText()))
                .containsExactly("ANNA (211000001) made 22 kn.", "info", Voyage.at(10));
        assertThat(
                        own.sql(
                                "SELECT content::json ->> 'event' FROM pelorus_internal.alert_event WHERE content::json ->> 'rule' = 'fast'"))
                .filteredOn(event -> !event.equals("updated"))
                .containsExactly("opened", "closed", "opened");
        assertThat(own.api.select("SELECT ?a { ?a pel:byRule 'fast' ; pel:ofVessel <vessel/211000001> }"))
                .hasSize(2);

        JsonNode trial = Api.json(own.api.send("POST", "/api/rules/trial", "{\"name\":\"fast\"}"));
        assertThat(trial.get("alerts")).containsExactlyElementsOf(alerts);

        Api.json(own.api.send("POST", "/api/reprocess", ""));
        settle();
        assertThat(
                        own.sql(
                                "SELECT 1 FROM pelorus_internal.alert_event WHERE content::json ->> 'rule' = 'fast' AND content LIKE '%withdrawn%'"))
                .isEmpty();
        assertThat(alerts("fast")).isEqualTo(alerts);

        Api.json(put("fast", Map.of("text", FAST.replace("> 20", "> 50"))));
        ingest(new Voyage(211000001, 7.7, 54)
                .from(Voyage.NOON.plusSeconds(76 * 60))
                .every(60)
                .sail(90, 10, 15));
        assertThat(episodes(alerts("fast")))
                .endsWith(Voyage.at(65) + " " + Voyage.at(74) + " closed")
                .hasSize(2);
    }

    @Test
    void aRuleIsTriedOnThePastAndThenSeesOnlyWhatIsNew(@TempDir Path folder) throws Exception {
        List<String> berta = new Voyage(211000002, 6, 54)
                .every(60)
                .is("BERTA", 80, 100)
                .sail(90, 17, 10)
                .sail(90, 9, 20)
                .rows();
        own.api.ingest(Voyage.table(berta.subList(0, 20)));
        settle();
        Path file = Files.writeString(folder.resolve("brisk.swrl"), """
                # message: {vessel} made {kmh} km/h.
                Tanker(?v) ∧ hasLocation(?v, ?p) ∧ swrlb:greaterThan(?kmh, 30) ∧ swrlb:multiply(?kmh, ?knots, 1.852)
                  ∧ hasSpeed(?p, ?knots) ∧ hasDateTime(?p, ?t) → Alert(?v, ?t)""");
        Map<String, String> service = Map.of("PELORUS_URL", own.api.address().toString());
        assertThat(Cli.with(service, "", "rule", "try", file).out())
                .isEqualTo(Voyage.at(0) + "  BERTA (211000002) made 31.5 km/h.\n");
        assertThat(Cli.with(service, "", "rule", "try", file, "--from", Voyage.at(60))
                        .out())
                .isEmpty();
        assertThat(Cli.with(service, "", "rule", "add", file).out()).contains("brisk is on");
        own.api.ingest(Voyage.table(berta));
        ingest(new Voyage(211000003, 6, 55).every(60).is("CLARA", 80, 100).sail(90, 18, 10));
        assertThat(alerts("brisk"))
                .extracting(alert -> alert.at("/vessels/0").asText())
                .containsExactly("211000003");
        assertThat(Cli.with(service, "", "rule", "remove", "brisk").exitCode()).isZero();
        assertThat(alerts("brisk").get(0).path("state").asText()).isEqualTo("closed");
        assertThat(Cli.with(service, "", "rule").out())
                .contains("gap-then-encounter")
                .doesNotContain("brisk");
    }

    @Test
    void aRuleWithoutATimeHoldsForAsLongAsItMatches() throws Exception {
        add("north", "SELECT ?vessel { ?vessel pel:hasCurrentLocation/pel:hasLatitude ?lat FILTER(?lat > 60) }");
        List<String> rows = new Voyage(211000004, 3, 60.01)
                .every(600)
                .sail(0, 6, 60)
                .sail(180, 6, 120)
                .rows();
        for (List<String> part : List.of(rows.subList(0, 2), rows.subList(2, 9), rows.subList(9, rows.size()))) {
            own.api.ingest(Voyage.table(part));
            settle();
        }
        assertThat(episodes(alerts("north"))).containsExactly(Voyage.at(10) + " " + Voyage.at(80) + " closed");
    }

    @Test
    void aRuleOnTheNewestPositionKeepsItsEpisodeAndOneThatDeniesItselfComesToRest() throws Exception {
        add(
                "newest",
                "SELECT ?vessel ?time { ?vessel pel:hasName 'GERDA' ; pel:hasCurrentLocation/pel:hasDateTime ?time FILTER(?time = NOW()) }");
        add(
                "first",
                "SELECT ?vessel ?time { ?vessel pel:hasName 'GERDA' ; pel:hasLocation/pel:hasDateTime ?time FILTER NOT EXISTS { ?vessel pel:hasAlert/pel:byRule 'first' } }");
        List<String> rows = new Voyage(211000008, 1, 58)
                .every(60)
                .is("GERDA", 70, 90)
                .sail(0, 10, 12)
                .rows();
        for (List<String> part : List.of(rows.subList(0, 4), rows.subList(4, 8))) {
            own.api.ingest(Voyage.table(part));
            settle();
        }
        assertThat(episodes(alerts("newest"))).containsExactly(Voyage.at(3) + " null open");
        assertThat(episodes(alerts("first"))).containsExactly(Voyage.at(0) + " null open");
    }

    @Test
    void aVesselThatARuleCannotJudgeStopsNoOther() throws Exception {
        add(
                "bad-vessel",
                "SELECT ?vessel (IF(?name = 'ODD', 'never', NOW()) AS ?raisedAt) { ?vessel pel:hasName ?name }");
        own.api.ingest(Voyage.table(
                new Voyage(211000009, 1, 59).every(60).is("ODD", 70, 90).sail(0, 10, 3)));
        own.api.ingest(Voyage.table(
                new Voyage(211000010, 2, 59).every(60).is("EVEN", 70, 90).sail(0, 10, 3)));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> alerts("bad-vessel").size() == 1
                        && Api.json(own.api.get("/api/rules/bad-vessel"))
                                .path("error")
                                .asText()
                                .contains("not a time"));
    }

    @Test
    void queriesAndOtherRulesSeeAClass() throws Exception {
        String ex = "PREFIX ex: <http://example.org/o'hara#>\n";
        add("large", ex + "hasLength(?v, 350) -> ex:Large(?v)");
        add(
                "large-stops",
                ex + "SELECT * { ?vessel a ex:Large . [] a pel:Stop ; pel:ofVessel ?vessel ; strdf:hasTime ?time }");
        add(
                "small-stops",
                ex
                        + "SELECT * { [] a pel:Stop ; pel:ofVessel ?vessel ; strdf:hasTime ?time FILTER NOT EXISTS { ?vessel a ex:Large } }");
        ingest(
                new Voyage(211000005, 5, 56).every(60).is("DORA", 70, 350).lie(20),
                new Voyage(211000006, 4, 56).every(60).is("ELSE", 70, 90).lie(20));
        assertThat(own.api.select(ex + "SELECT ?name { ?v a ex:Large ; pel:hasName ?name }"))
                .containsExactly("DORA");
        assertThat(alerts("large-stops"))
                .extracting(alert -> alert.at("/vessels/0").asText())
                .containsExactly("211000005");
        assertThat(alerts("small-stops"))
                .extracting(alert -> alert.at("/vessels/0").asText())
                .containsExactly("211000006");
        own.api.send("DELETE", "/api/rules/large", "");
        assertThat(own.api.select(ex + "SELECT ?v { ?v a ex:Large }")).isEmpty();
    }

    @Test
    void aSlowAndABrokenRuleHoldUpNothingAndLoseNothing() throws Exception {
        String text = "SELECT ?vessel { ?vessel pel:hasName 'FRIEDA' SERVICE <%s> { ?s ?p ?x } }";
        add("bad-slow", text.formatted(remote.on("/slow", StandIn.dawdling(new CountDownLatch(1)))));
        add(
                "bad-broken",
                text.formatted(remote.on("/broken", exchange -> StandIn.reply(exchange, 500, "Out of order"))));
        add("sound", text.formatted(remote.url("/sound")));
        ingest(new Voyage(211000007, 2, 56).every(60).is("FRIEDA", 70, 90).sail(0, 10, 5));
        assertThat(alerts("sound")).hasSize(1);
        await().until(() -> Api.json(own.api.get("/api/rules/bad-broken"))
                .path("error")
                .asText()
                .contains("/broken> answers with the status 500: Out of order"));
        assertThat(own.api.get("/health").statusCode()).isEqualTo(200);

        remote.on("/broken", exchange -> StandIn.reply(exchange, 200, StandIn.ONE_ROW));
        await().atMost(Duration.ofMinutes(1)).until(() -> alerts("bad-broken").size() == 1);
    }

    @Test
    void theShippedRulesFindTheirEventsAndNotTheNearMisses() throws Exception {
        own.api.addZone("'name':'Reef','protected':true", Voyage.box(-10.1, 49.9, -9.9, 50.1));
        own.api.addZone("'name':'Roads'", Voyage.box(-11.1, 49.9, -10.9, 50.1));
        Api.json(own.api.send("POST", "/api/datasets/geonames", "1\tHaven\t\t\t50\t-11\tH\tHBR" + "\t".repeat(11)));
        Api.json(
                own.api.send(
                        "POST",
                        "/api/datasets/osm?ports=false",
                        "{\"id\":\"node/1\",\"properties\":{\"leisure\":\"marina\",\"name\":\"Pool\"},\"geometry\":{\"type\":\"Point\",\"coordinates\":[-13,50]}}"));
        enable(
                "tanker-stops-in-protected-area",
                "long-stop-far-from-harbour",
                "gap-then-encounter",
                "dark-arrival",
                "speeding-near-marina");
        ingest(
                new Voyage(244000001, -10, 50).every(60).is("IN REEF", 80, 200).lie(130),
                new Voyage(244000002, -10.05, 50)
                        .every(60)
                        .is("NO TANKER", 70, 200)
                        .lie(110),
                new Voyage(244000003, -11, 50)
                        .every(60)
                        .is("IN HARBOUR", 80, 200)
                        .lie(130),
                new Voyage(244000004, -13.02, 50).every(10).is("HASTY", 60, 30).sail(90, 18, 6),
                new Voyage(244000005, -13.02, 50.001)
                        .from(Voyage.NOON.plusSeconds(3_600))
                        .every(10)
                        .is("STEADY", 60, 30)
                        .sail(90, 12, 6),
                new Voyage(244000006, -11, 49.75)
                        .every(30)
                        .is("DARK", 70, 200)
                        .sail(0, 10, 20)
                        .unheard(0, 10, 50)
                        .sail(0, 10, 19)
                        .lie(20),
                new Voyage(244000007, -20, 40)
                        .every(30)
                        .is("SHY", 70, 200)
                        .sail(0, 10, 20)
                        .unheard(0, 10, 50)
                        .sail(0, 10, 20)
                        .lie(180),
                new Voyage(244000008, -20.002, 40.25)
                        .every(30)
                        .is("WAITING", 70, 200)
                        .lie(270));
        assertThat(own.api.alerts("type=rule").stream()
                        .filter(alert -> alert.at("/vessels/0").asText().startsWith("244"))
                        .map(alert -> alert.path("message").asText()))
                .map(message -> message.replaceAll(" \\(\\d+\\)", ""))
                .containsExactlyInAnyOrder(
                        "The tanker IN REEF has stopped in Reef.",
                        "IN REEF has been lying for over two hours, more than 10 km from any harbour.",
                        "HASTY passed the marina Pool at 18 kn.",
                        "DARK has arrived at Haven shortly after a gap in its AIS.",
                        "SHY met WAITING at sea after a gap in its AIS.");
        assertThat(alerts("long-stop-far-from-harbour").get(0).path("raisedAt").asText())
                .isEqualTo(Voyage.at(120));
        assertThat(put("dark-arrival", Map.of("severity", "info")).statusCode()).isEqualTo(409);
    }

    @Test
    void theRulesOfFilesFollowTheSettingsAndABrokenOneIsReported() throws Exception {
        Rules rules = own.service.rules();
        rules.install(ShippedRules.all(), List.of(Rule.ofFile("bad file.rq", "SELECT ?vessel {", Rule.Origin.FILE)));
        await().until(() -> Api.json(own.api.get("/api/rules/bad-file"))
                .path("error")
                .asText()
                .contains("ends too soon"));
        assertThat(own.api.send("DELETE", "/api/rules/bad-file", "").statusCode())
                .isEqualTo(409);
        rules.install(ShippedRules.all(), List.of());
        assertThat(rules.find("bad-file")).isEmpty();
    }

    /** They are more than a run names. The other tests' rules must not see them. */
    @Test
    void aRunOnAWholeFleetFindsWhatRunsOnItsVesselsWould() throws Exception {
        OwnService shared = own;
        try (OwnService apart = OwnService.with("rules_fleet")) {
            own = apart;
            add("fast", FAST);
            ingest(IntStream.range(0, 700)
                    .mapToObj(i -> new Voyage(219_000_000 + i, -100 + i / 10.0, -40).sail(0, i % 100 == 0 ? 24 : 12, 2))
                    .toArray(Voyage[]::new));
            assertThat(alerts("fast"))
                    .extracting(alert -> alert.at("/vessels/0").asInt() - 219_000_000)
                    .containsExactlyInAnyOrder(0, 100, 200, 300, 400, 500, 600);
        } finally {
            own = shared;
        }
    }
}
