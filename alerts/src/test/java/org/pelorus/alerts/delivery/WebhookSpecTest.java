package org.pelorus.alerts.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookSpecTest {
    private static final Instant NOW = Instant.parse("2024-03-01T13:00:00Z");

    private static WebhookSpec spec(String option, String value) {
        Map<String, String> options = new HashMap<>(Map.of("url", "http://127.0.0.1:9/hook", "secret", "s"));
        options.put(option, value);
        return WebhookSpec.parse(name -> Stream.ofNullable(options.get(name)).toList());
    }

    /** The example that the Standard Webhooks libraries test with. */
    @Test
    void signsAsTheSpecificationDoes() {
        assertThat(new Signer("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw")
                        .sign("msg_p5jXN8AQM9LWM0D4loKWxJek", 1_614_265_330, "{\"test\": 2432232314}"))
                .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            types    | drifting,zone-entry | drifting
            severity | warning             | critical
            mmsi     | 1234                | 211000001
            zones    | 7                   | 8
            zones    | Reef                | Bank
            events   | opened              | closed
            max-age  | 2h                  | 30m
            """)
    void eachFilterLetsThroughWhatItNames(String option, String passes, String stops) throws Exception {
        JsonNode event = new ObjectMapper().readTree("""
                {"event":"opened","type":"zone-entry","severity":"warning","vessels":["000001234"],"zone":"7",
                 "raisedAt":"2024-03-01T12:00:00Z","evidence":{"measured":{"zone":"Reef"}}}""");
        assertThat(spec(option, passes).wants(event, NOW)).isTrue();
        assertThat(spec(option, stops).wants(event, NOW)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "url, file:///hidden",
        "url, http://user:hidden@127.0.0.1/",
        "secret, whsec_hidden!",
        "secret, ''",
        "events, all"
    })
    void aWrongOneIsRefusedWithoutShowingASecret(String option, String value) {
        assertThatThrownBy(() -> spec(option, value))
                .hasMessageContaining(option)
                .hasMessageNotContaining("hidden");
    }
}
