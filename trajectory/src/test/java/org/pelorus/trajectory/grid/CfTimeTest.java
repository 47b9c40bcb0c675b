package org.pelorus.trajectory.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CfTimeTest {

    /** The third is the example of CF 4.4. In the fourth, the Julian 1 January of the year 1 is two days before the Gregorian. */
    @ParameterizedTest
    @CsvSource({
        "hours since 2023-07-20T10:00:00, '', 27, 2023-07-21T13:00:00Z",
        "days since 1950-01-01 00:00:00 UTC, gregorian, 0.0416666667, 1950-01-01T01:00:00Z",
        "seconds since 1992-10-8 15:15:42.5 -6:00, '', 0, 1992-10-08T21:15:42.500Z",
        "days since 1-1-1 00:00:0.0, standard, 719164, 1970-01-01T00:00:00Z",
        "days since 1-1-1, proleptic_gregorian, 719162, 1970-01-01T00:00:00Z"
    })
    void aValueIsCountedFromItsOrigin(String units, String calendar, double value, Instant time) {
        assertThat(CfTime.of(units, calendar).at(value)).isEqualTo(time);
    }

    @ParameterizedTest
    @CsvSource({"months since 2000-01-01, '', months", "days since 2000-01-01, 360_day, 360_day"})
    void whatHasNoRealDatesIsRefused(String units, String calendar, String cause) {
        assertThatThrownBy(() -> CfTime.of(units, calendar)).hasMessageContaining(cause);
    }
}
