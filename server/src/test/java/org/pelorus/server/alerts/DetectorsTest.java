package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.Voyage.at;
import static org.pelorus.server.Voyage.table;
import static org.pelorus.server.alerts.Outcome.brief;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** What the simulator's drills leave out: the exceptions, sparse tracks, and episodes that open and close. */
class DetectorsTest {
    private static final int MMSI = 211_000_001;
    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private static Voyage ship(int number, double north) {
        return new Voyage(MMSI + number, 4, 56).shift(0, north).is("SHIP " + number, 70, 120);
    }

    private List<String> alerts(Voyage... voyages) throws Exception {
        api.ingest(table(voyages));
        return brief(api.alerts(""), "type", "state", "start");
    }

    @Test
    void aGapIsOpenWhileTheVesselIsSilentAndClosesUnderTheSameId() throws Exception {
        Voyage silent = ship(0, 0).sail(90, 12, 31);
        assertThat(alerts(silent, ship(1, 3_000).sail(90, 12, 120))).containsExactly("ais-gap open " + at(30));
        JsonNode open = api.alerts("").get(0);
        assertThat(open.get("raisedAt").asText()).isEqualTo(at(60));
        api.ingest(table(silent.unheard(90, 12, 89).sail(90, 12, 1)));
        assertThat(brief(api.alerts(""), "id", "end"))
                .containsExactly(open.get("id").asText() + " " + at(120));
    }

    @Test
    void aVesselThatGoesOnUnheardHasAGapEvenWhereNoOtherIsNear() throws Exception {
        assertThat(alerts(
                        ship(0, 0).sail(90, 12, 31).unheard(90, 12, 120).sail(90, 12, 10),
                        ship(1, 500_000).lie(170)))
                .containsExactly("ais-gap closed " + at(30));
    }

    @Test
    void aVesselThatGoesDarkAmongOthersAndStaysHasAGap() throws Exception {
        Stream<Voyage> around = IntStream.range(0, 4)
                .mapToObj(i -> ship(i + 1, 0)
                        .shift(90, 14_816)
                        .shift(90 * i + 45, 5_000)
                        .lie(180));
        assertThat(alerts(Stream.concat(
                                Stream.of(ship(0, 0)
                                        .sail(90, 12, 41)
                                        .unheard(0, 0, 120)
                                        .sail(90, 12, 5)),
                                around)
                        .toArray(Voyage[]::new)))
                .containsExactly("ais-gap closed " + at(40));
    }

    @Test
    void aShipThatRunsAtAnAnchoredOneIsACollisionRisk() throws Exception {
        api.ingest(table(
                ship(0, -8_000).sail(0, 12, 30),
                ship(1, 0).status(1).every(180).lie(33),
                ship(2, 0).shift(90, 1_500).status(1).lie(30),
                ship(3, 0).shift(270, 1_500).status(1).lie(30)));
        assertThat(brief(api.alerts(""), "type", "vessels/1")).containsExactly("collision-risk 211000002");
    }

    @Test
    void aBeaconThatTurnsActiveIsToldAtOnce() throws Exception {
        Voyage beacon = new Voyage(970_000_001, 4, 56).lie(1);
        api.ingest(table(beacon));
        api.ingest(table(beacon.status(14).lie(1)));
        assertThat(SharedService.sql("SELECT content FROM pelorus_internal.alert_event ORDER BY id DESC LIMIT 1")
                        .get(0))
                .contains("updated", "it reports itself active");
    }

    @Test
    void theSlowReportsOfAnAnchorageJustLeftAreNoSignOfPoorReception() throws Exception {
        assertThat(alerts(
                        ship(0, 0)
                                .every(180)
                                .lie(30)
                                .every(30)
                                .sail(90, 12, 5)
                                .unheard(90, 12, 60)
                                .sail(90, 12, 5),
                        ship(1, 50_000).lie(110)))
                .containsExactly("ais-gap closed " + at(34.5));
    }

    @Test
    void aSuddenStopIsFoundAcrossLostReports() throws Exception {
        assertThat(alerts(ship(0, 0).every(30).sail(90, 14, 10).unheard(0, 0, 1).lie(5)))
                .containsExactly("sudden-stop open " + at(11));
    }

    @Test
    void positionsShowASuddenStopWhoseEndWasNotHeard() throws Exception {
        assertThat(alerts(ship(0, 0)
                        .every(30)
                        .sail(90, 8, 10)
                        .sail(90, 1.5, 0.5)
                        .unheard(0, 0, 2)
                        .lie(5)))
                .containsExactly("sudden-stop open " + at(12.5));
    }

    @Test
    void noGapWhenTheWholeFeedFallsSilent() throws Exception {
        assertThat(alerts(IntStream.range(0, 3)
                        .mapToObj(i -> ship(i, i * 2_000)
                                .sail(90, 12, 30 + 4 * i)
                                .unheard(90, 12, 120)
                                .sail(90, 12, 60))
                        .toArray(Voyage[]::new)))
                .isEmpty();
    }

    @Test
    void noGapForOneThatLeavesCoverageOrComesBackFromBeyondIt() throws Exception {
        assertThat(alerts(
                        ship(0, 0).sail(90, 12, 30),
                        ship(1, 4_000).sail(90, 12, 30).unheard(0, 0, 120).sail(270, 12, 30),
                        ship(2, 8_000).lie(180),
                        ship(3, -8_000).lie(180)))
                .isEmpty();
    }

    @Test
    void noGapForOneThatLiesInPort() throws Exception {
        assertThat(alerts(
                        ship(0, 0).sail(90, 3, 20).lie(10).unheard(0, 0, 480).lie(10),
                        ship(1, 9_000).lie(520)))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 60, 1_200})
    void loiteringIsFoundAtAnyRateOfReports(int seconds) throws Exception {
        assertThat(alerts(ship(0, 0)
                        .every(seconds)
                        .sail(90, 10, 60)
                        .sail(0, 1.2, 60)
                        .sail(180, 1.2, 60)
                        .sail(90, 10, 60)))
                .containsExactly("loitering closed " + at(60));
    }

    @Test
    void anchoredAndFishingVesselsDoNotLoiterAndGoingAsternIsNoDrift() throws Exception {
        assertThat(alerts(
                        ship(0, 0).lie(180),
                        ship(1, 30_000).is("TRAWLER", 30, 60).leeway(70).sail(0, 1.5, 180),
                        ship(2, 60_000).leeway(180).sail(0, 3, 30),
                        ship(3, 90_000).is("LAUNCH", 70, 20).leeway(70).sail(0, 3, 30)))
                .isEmpty();
    }

    @Test
    void aDriftOutlastsABriefRecovery() throws Exception {
        assertThat(alerts(ship(0, 0)
                        .leeway(60)
                        .sail(0, 2.5, 20)
                        .leeway(35)
                        .sail(0, 2.5, 20)
                        .leeway(0)
                        .sail(0, 2.5, 3)
                        .leeway(60)
                        .sail(0, 2.5, 20)))
                .containsExactly("drifting open " + at(0));
    }

    @Test
    void aShipStopsSuddenlyAndABoatMerelyLands() throws Exception {
        assertThat(alerts(
                        ship(0, 0).sail(90, 12, 10).lie(5),
                        ship(1, 30_000).is("BOAT", 60, 25).sail(90, 12, 10).lie(5)))
                .containsExactly("sudden-stop open " + at(10));
    }

    @Test
    void aTrackThatGoesOnElsewhereHasJumpedAndIsTheVesselsAgain() throws Exception {
        assertThat(alerts(ship(0, 0).sail(90, 10, 10).shift(0, 80_000).sail(90, 10, 60)))
                .containsExactly("position-jump closed " + at(9));
        assertThat(SharedService.sql("SELECT fixes FROM trajectory ORDER BY started_at"))
                .containsExactly("10", "60");
        assertThat(api.count("*", "?p pel:isWild true")).isZero();
    }

    @Test
    void twoVesselsWithOneMmsiAreOneAlertAndNoZigzag() throws Exception {
        assertThat(alerts(
                        ship(0, 0).sail(90, 10, 60),
                        ship(0, 200_000)
                                .from(Voyage.NOON.plusSeconds(630))
                                .every(20)
                                .sail(270, 8, 45)))
                .containsExactly("shared-mmsi open " + at(10.5));
        assertThat(SharedService.sql("SELECT fixes FROM trajectory")).containsExactly("60");
    }

    @Test
    void aReceiverWhoseClockIsWrongMakesNoSecondVessel() throws Exception {
        assertThat(alerts(
                        ship(0, 0).sail(90, 20, 60),
                        ship(0, 0).from(Voyage.NOON.plusSeconds(630)).sail(90, 20, 45)))
                .isEmpty();
    }

    @Test
    void aNewNameIsAChangeOfIdentityButNotAfterYears() throws Exception {
        api.ingest(table(
                ship(0, 0)
                        .from(Instant.parse("2019-01-01T00:00:00Z"))
                        .is("OLD", 70, 120)
                        .lie(3),
                ship(0, 0).lie(5).is("OTHER", 70, 120).lie(5)));
        assertThat(brief(api.alerts(""), "start", "message"))
                .containsExactly(at(5) + " 211000001 changed its name from SHIP 0 to OTHER.");
    }

    @ParameterizedTest
    @ValueSource(ints = {970_010_001, 972_010_001, 974_010_001})
    void oneReportOfABeaconIsDistress(int mmsi) throws Exception {
        api.ingest(table(new Voyage(mmsi, 4, 56).lie(1)));
        assertThat(brief(api.alerts(""), "type", "severity")).containsExactly("distress critical");
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 179.999})
    void pairsAreFoundWhenOneVesselIsLoadedAfterTheOther(double lon) throws Exception {
        Voyage[] voyages = {
            new Voyage(1, lon, 10).shift(270, 6_000).sail(90, 12, 30),
                    new Voyage(2, lon, 10).shift(180, 4_000).sail(0, 8, 30),
            new Voyage(3, lon, 20).sail(0, 0.8, 50).sail(270, 9, 30),
                    new Voyage(4, lon, 20).shift(90, 200).sail(0, 0.8, 50).sail(90, 9, 30)
        };
        for (Voyage voyage : voyages) {
            api.ingest(table(voyage));
        }
        assertThat(brief(api.alerts(""), "type", "vessels/0", "vessels/1", "state"))
                .containsExactly("collision-risk 000000001 000000002 closed", "encounter 000000003 000000004 closed");
        // Both reach the crossing after 6,000 m at 12 kn, which is 971.9 s.
        JsonNode risk = api.alerts("mmsi=2").get(0);
        long seconds = Duration.between(
                        Voyage.NOON, Instant.parse(risk.get("raisedAt").asText()))
                .toSeconds();
        assertThat(risk.at("/evidence/measured/cpaMetres").asDouble()).isLessThan(5);
        assertThat(seconds + risk.at("/evidence/measured/tcpaSeconds").asLong()).isBetween(972L - 60, 972L);
        assertThat(api.count("*", "?v pel:hasAlert [ pel:hasAlertType 'encounter' ]"))
                .isEqualTo(2);
    }

    @Test
    void vesselsSideBySideInAHarbourOrInConvoyRaiseNothing() throws Exception {
        assertThat(alerts(
                        ship(0, 0).lie(90),
                        ship(1, 50).lie(90),
                        ship(2, 900).lie(90),
                        ship(3, 60_000).sail(90, 12, 90),
                        ship(4, 60_080).sail(90, 12, 90),
                        ship(5, 120_000).status(5).lie(90),
                        ship(6, 120_050).status(5).lie(90)))
                .isEmpty();
    }
}
