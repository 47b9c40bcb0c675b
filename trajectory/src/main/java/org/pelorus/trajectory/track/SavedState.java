package org.pelorus.trajectory.track;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.smile.databind.SmileMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * The analysis's state as bytes: its fields by name, in Smile, a binary JSON. Equal states give equal bytes. The names
 * are a stored format: add fields freely, but rename none.
 */
public final class SavedState {
    private static final ObjectMapper MAPPER = SmileMapper.builder()
            .visibility(PropertyAccessor.FIELD, JsonAutoDetect.Visibility.ANY)
            .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
            .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build()
            .setDefaultPropertyInclusion(JsonInclude.Include.NON_EMPTY);

    private SavedState() {}

    public static byte[] write(Object state) {
        try {
            return MAPPER.writeValueAsBytes(state);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** No bytes give the state before the first fix. */
    public static <T> T read(byte[] saved, Class<T> type) {
        try {
            return saved.length == 0 ? MAPPER.convertValue(Map.of(), type) : MAPPER.readValue(saved, type);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
