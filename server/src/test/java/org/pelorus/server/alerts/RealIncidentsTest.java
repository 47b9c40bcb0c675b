package org.pelorus.server.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pelorus.server.alerts.Outcome.brief;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.TestData;
import org.pelorus.server.Voyage;

/** The answers are those of the README that comes with the data. */
class RealIncidentsTest {
    private Api api;

    @BeforeEach
    void empty() throws Exception {
        api = SharedService.emptied();
    }

    private List<JsonNode> alertsOf(String file, String query) throws Exception {
        api.ingest(Files.readAllBytes(TestData.file(file)));
        return api.alerts(query);
    }

    private static Instant only(List<JsonNode> alerts, String member) {
        assertThat(alerts).hasSize(1);
        return Instant.parse(alerts.get(0).get(member).asText());
    }

    @Test
    void frioDrifts() throws Exception {
        assertThat(only(alertsOf("incidents/538004030_drift_1.ais", "type=drifting"), "raisedAt"))
                .isBetween("2014-09-28T16:40:00Z", "2014-09-28T16:55:00Z");
    }

    @Test
    void twoVesselsMeetAtSea() throws Exception {
        assertThat(only(alertsOf("incidents/gfw_real_encounter.csv", "type=encounter"), "start"))
                .isBetween("2015-03-19T07:10:00Z", "2015-03-19T08:10:00Z");
        assertThat(api.alerts("type=sudden-stop,ais-gap,position-jump")).isEmpty();
    }

    @Test
    void scotCarrierTurnsTowardsKarinHoej() throws Exception {
        assertThat(only(alertsOf("incidents/collision_scot_carrier_karin_hoej.csv", "type=collision-risk"), "raisedAt"))
                .isBetween("2021-12-13T02:22:00Z", "2021-12-13T02:25:00Z");
    }

    @Test
    void lotusLiesAtAnchor() throws Exception {
        api.addZone("'maxSpeedKnots':5", Voyage.box(15, 54, 17, 55));
        assertThat(alertsOf("incidents/219165000_ssc_1.ais", "")).isEmpty();
    }

    @Test
    void fiveVesselsSpeedAtPortsmouthAndTheWildFixIsInNoTrack() throws Exception {
        api.addZone("'maxSpeedKnots':12", Voyage.box(-1.125, 50.785, -1.1, 50.8));
        assertThat(Set.copyOf(brief(alertsOf("ais/solent_2016-01-12.csv", "type=zone-speed"), "vessels/0")))
                .containsExactlyInAnyOrder("235013375", "235014661", "235061621", "235069877", "235109032");
        assertThat(api.count("DISTINCT ?v", "?v pel:hasZoneVisit []")).isEqualTo(46);
        assertThat(
                        api.select(
                                "SELECT ?t { [] pel:hasMMSI '245188000' ; pel:hasLocation [ pel:isWild true ; pel:hasDateTime ?t ] }"))
                .containsExactly("2016-01-12T13:41:20.973Z");
        assertThat(SharedService.sql("SELECT max(ST_XMax(geom)) < 0 FROM trajectory_shape"))
                .containsExactly("t");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "solent_2016-01-12.csv",
                "noaa_nyharbor_2020-06-30_1h.csv",
                "derived_northsea_2022-11-01_1h.csv.gz",
                "opencpn_guernsey.txt.gz"
            })
    void anOrdinaryDayRaisesUnderTenAlertsInAThousandVesselHours(String file) throws Exception {
        int alerts = alertsOf(
                        "ais/" + file,
                        "type=ais-gap,loitering,drifting,sudden-stop,position-jump,shared-mmsi,identity-change,encounter,collision-risk")
                .size();
        double hours = Double.parseDouble(
                SharedService.sql("SELECT extract(epoch FROM sum(ended_at - started_at)) / 3600 FROM trajectory")
                        .get(0));
        Files.writeString(
                Path.of("target", "alert-rate-" + file + ".txt"),
                "%s alerts in %s vessel-hours\n".formatted(alerts, Math.round(hours)));
        assertThat(alerts / hours * 1_000).isLessThan(10);
    }

    /** PostGIS checks each call against the positions: it lies at its port, and no long stay at Norfolk is without one. */
    @Test
    void norfolkHasItsPortCalls() throws Exception {
        assertThat(SharedService.cli("", "import", "ports", TestData.file("places/UpdatedPub150.csv"))
                        .exitCode())
                .isZero();
        alertsOf("ais/derived_norfolk_2020-06-04_3days.csv", "");
        assertThat(api.select("SELECT DISTINCT ?name { [] pel:hasPortCall/pel:atPort/pel:hasName ?name }"))
                .containsExactlyInAnyOrder("Norfolk", "Portsmouth", "Newport News", "Elizabeth City");
        assertThat(SharedService.sql("""
                SELECT call.mmsi FROM port_call AS call JOIN port ON id = port_id
                JOIN vessel_position AS p ON p.mmsi = call.mmsi AND reported_at BETWEEN started_at AND ended_at AND NOT wild
                WHERE NOT ST_DWithin(p.geom::geography, port.geom::geography, coalesce(radius, 3000) + 1000)""")).isEmpty();
        assertThat(SharedService.sql("""
                SELECT count(*) > 100 AND bool_and(EXISTS (SELECT FROM port_call WHERE mmsi = still.mmsi AND hour + interval '30 min' BETWEEN started_at AND ended_at))
                FROM (SELECT mmsi, date_trunc('hour', reported_at) AS hour FROM vessel_position
                      WHERE ST_DWithin(geom::geography, 'POINT(-76.3 36.85)', 6000) GROUP BY 1, 2
                      HAVING max(reported_at) - min(reported_at) > '50 min' AND ST_Length(ST_BoundingDiagonal(ST_Collect(geom))::geography) < 40) AS still""")).containsExactly("t");
    }
}
