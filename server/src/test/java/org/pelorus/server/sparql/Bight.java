package org.pelorus.server.sparql;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pelorus.server.Api;
import org.pelorus.server.SharedService;
import org.pelorus.server.Voyage;

/** Two hours of six vessels, with zones, ports and a layer of marks that stand in every relation to each other. */
final class Bight {
    static final String MARKS = Stream.of(
                    mark("Roads", 2, "'depth':12.5,'surveyed':'2020-05-01',", Voyage.box(8, 54, 8.5, 54.25)),
                    mark(
                            "Roads again",
                            2,
                            "",
                            "{'type':'Polygon','coordinates':[[[8.5,54.25],[8.5,54],[8,54],[8,54.25],[8.5,54.25]]]}"),
                    mark("Core", 2, "'depth':7,'surveyed':'2023-01-31',", Voyage.box(8.125, 54.0625, 8.25, 54.125)),
                    mark("Corner", 2, "", Voyage.box(8, 54, 8.125, 54.0625)),
                    mark("Neighbour", 2, "", Voyage.box(8.5, 54, 8.75, 54.25)),
                    mark("Straddle", 2, "", Voyage.box(8.375, 54.125, 8.625, 54.375)),
                    mark(
                            "Ring",
                            2,
                            "",
                            "{'type':'Polygon','coordinates':[" + Voyage.ring(7.75, 53.75, 9, 54.5) + ","
                                    + Voyage.ring(8.0625, 54.03125, 8.3125, 54.1875) + "]}"),
                    mark("Cable", 1, "", "{'type':'LineString','coordinates':[[7.875,54.09375],[8.875,54.09375]]}"),
                    mark("Pipe", 1, "", "{'type':'LineString','coordinates':[[8.1875,53.875],[8.1875,54.25]]}"),
                    mark("Spur", 1, "", "{'type':'LineString','coordinates':[[8.75,54.09375],[9.25,54.09375]]}"),
                    mark("Buoy", 0, "", "{'type':'Point','coordinates':[8.1875,54.09375]}"),
                    mark("Beacon", 0, "", "{'type':'Point','coordinates':[8.5,54.25]}"),
                    mark("Piles", 0, "", "{'type':'MultiPoint','coordinates':[[8.1875,54.09375],[10,55]]}"))
            .collect(Collectors.joining(",", "{'type':'FeatureCollection','features':[", "]}"))
            .replace('\'', '"');

    private Bight() {}

    private static String mark(String name, int rank, String more, String geometry) {
        return "{'type':'Feature','properties':{%s'NAME':'%s','rank':%s},'geometry':%s}"
                .formatted(more, name, rank, geometry);
    }

    static Api load() throws Exception {
        Api api = SharedService.emptied();
        api.addZone("'name':'Wind farm','noEntry':true", Voyage.box(8.1, 54.02, 8.2, 54.12));
        api.addZone("'name':'Reserve','validFrom':'2024-01-01T00:00:00Z'", Voyage.box(8.3, 53.9, 8.6, 54.12));
        api.addZone("'name':'Empty quarter'", Voyage.box(6, 55, 6.5, 55.5));
        Api.json(api.send("POST", "/api/ports?source=test", """
                {"type":"FeatureCollection","features":[
                {"type":"Feature","properties":{"name":"Westhaven"},"geometry":{"type":"Point","coordinates":[7.9,54.2]}},
                {"type":"Feature","properties":{"name":"Büsum"},"geometry":{"type":"Point","coordinates":[8.85,54.13]}}]}"""));
        Api.json(api.send("POST", "/api/layers?source=marks", MARKS));
        api.ingest(Voyage.table(
                new Voyage(211000001, 8.0, 54.05)
                        .every(300)
                        .is("ANNA", 80, 180)
                        .sail(90, 12.5, 40)
                        .is("ANNA B", 80, 180)
                        .sail(90, 9, 80),
                new Voyage(211000002, 8.15, 53.95)
                        .every(300)
                        .is("BERTA", 70, 95)
                        .sail(0, 8, 60)
                        .sail(45, 10.5, 60),
                new Voyage(211000003, 7.9, 54.2)
                        .every(300)
                        .is("CLARA", 52, 28)
                        .lie(45)
                        .sail(135, 7, 75),
                new Voyage(211000004, 8.4, 54.0)
                        .every(300)
                        .is("DORA", 30, 20)
                        .sail(10, 6, 20)
                        .lie(100),
                new Voyage(211000005, 8.85, 54.13).every(300).is("ELSE", 60, 45).lie(120),
                new Voyage(211000006, 8.05, 54.11).every(300).sail(100, 4.5, 30)));
        return api;
    }
}
