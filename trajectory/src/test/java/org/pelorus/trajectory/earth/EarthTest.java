package org.pelorus.trajectory.earth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import org.junit.jupiter.api.Test;

class EarthTest {
    @Test
    void distancesAndBearingsAgreeWithTheFullGeodesicEverywhere() {
        Random random = new Random(1);
        for (int i = 0; i < 100_000; i++) {
            LonLat from = new LonLat(i % 2 == 0 ? 179.99 : random.nextDouble(-180, 180), random.nextDouble(-85, 85));
            double metres = Math.pow(10, random.nextDouble(0, 5.5));
            var line = Geodesic.WGS84.Direct(from.lat(), from.lon(), random.nextDouble(360), metres);
            LonLat to = new LonLat(line.lon2, line.lat2);
            assertThat(Earth.metres(from, to)).isCloseTo(metres, within(metres * 1e-6));
            assertThat(Earth.angleBetween(Earth.bearing(from, to), line.azi2)).isLessThan(0.06);
            assertThat(new BoxIndex<>(List.of(to), place -> Area.box(place, place)).meeting(Earth.around(from, metres)))
                    .hasSize(1);
        }
    }

    @Test
    void aCircleOn180HasTwoPartsAndTheGridWrapsThere() {
        Area circle = new Area(Shapes.circle(new LonLat(180, 0), 2_000));
        assertThat(Stream.of(179.99, -179.99, 179.9, 0.0).map(lon -> circle.covers(new LonLat(lon, 0))))
                .containsExactly(true, true, false, false);
        assertThat(Grid.widen(Set.of(Grid.cell(new LonLat(179.9, 0.1))), 1))
                .hasSize(9)
                .contains(Grid.cell(new LonLat(-179.9, 0.1)));
    }
}
