package org.pelorus.benchmarks;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An entry of {@code queries.yaml}. */
record Question(
        String name,
        boolean selective,
        boolean spherical,
        String sparql,
        String sql,
        @Nullable String jena,
        @Nullable String stock) {
    static List<Question> all() throws IOException {
        return List.of(new YAMLMapper().readValue(Bench.resource("queries.yaml"), Question[].class));
    }
}
