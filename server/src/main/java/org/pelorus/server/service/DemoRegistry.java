package org.pelorus.server.service;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Pattern;
import org.pelorus.federation.statement.Datasets;
import org.pelorus.federation.update.Update;
import org.pelorus.obda.query.Cancellation;
import org.pelorus.obda.query.QueryFailure;

/** The demo's statements: who has owned two vessels that meet at sea, and a watch list. */
final class DemoRegistry {
    /** The days count back from the first start. */
    private static final String STATEMENTS = """
            PREFIX reg: <https://example.org/registry#>
            INSERT DATA {
              reg:ownedBy rdfs:range reg:Company .
              reg:sanctionedBy rdfs:subPropertyOf reg:listedOn .
              reg:sanctions rdfs:label "SIM sanctions list" .
              reg:watch rdfs:label "SIM watch list" .
              reg:tern rdfs:label "SIM Tern Line" ; reg:sanctionedBy reg:sanctions "[{900},{700})"^^strdf:period .
              reg:harbourlight rdfs:label "SIM Harbourlight Shipping" ; reg:listedOn reg:watch "[{60},UC)"^^strdf:period .
              reg:greywater rdfs:label "SIM Greywater Holdings" ; reg:sanctionedBy reg:sanctions "[{30},UC)"^^strdf:period .
              <vessel/%s> reg:ownedBy reg:harbourlight "[{2000},{90})"^^strdf:period, reg:greywater "[{90},UC)"^^strdf:period .
              <vessel/%s> reg:ownedBy reg:tern "[{3000},UC)"^^strdf:period .
            }""";

    private static final Pattern DAYS_AGO = Pattern.compile("\\{(\\d+)}");

    private DemoRegistry() {}

    static void store(List<Integer> pair, Service service) throws SQLException, IOException {
        Instant today = Instant.now().truncatedTo(ChronoUnit.DAYS);
        String text = DAYS_AGO.matcher(STATEMENTS.formatted(pair.toArray()))
                .replaceAll(days -> today.minus(Duration.ofDays(Long.parseLong(days.group(1))))
                        .toString());
        try (Cancellation cancellation = new Cancellation(Duration.ofMinutes(1))) {
            Update update = new Update(text, null);
            service.queries()
                    .statements()
                    .change(
                            Datasets.MAIN,
                            service.database().owner(),
                            change -> update.run(change, service.queries().engine(), cancellation));
        } catch (QueryFailure e) {
            throw new IOException(e.getMessage(), e);
        }
    }
}
