package org.pelorus.ingest.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlagStatesTest {
    @ParameterizedTest
    @CsvSource({
        "211234560,DE",
        "538004030,MH",
        "367000140,US",
        "982350001,GB",
        "825712345,NO",
        "2190064,",
        "992111000,",
        "970123456,",
        "200000000,"
    })
    void theCountryIsInTheMaritimeIdentificationDigits(int mmsi, String country) {
        assertThat(FlagStates.of(mmsi)).isEqualTo(country);
    }
}
