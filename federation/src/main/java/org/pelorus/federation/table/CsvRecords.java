package org.pelorus.federation.table;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.pelorus.federation.remote.Download;
import org.pelorus.obda.query.QueryFailure;

/** A table with a header, and commas, semicolons, tabs or bars between its cells. */
record CsvRecords(List<String> fields) implements Records {

    @Override
    public String read(Download.Page page, Handler handler) throws IOException, QueryFailure {
        String text = page.text().replaceFirst("^\uFEFF", "");
        String header = text.lines().findFirst().orElse("");
        char separator = Collections.max(
                List.of(',', ';', '\t', '|'),
                Comparator.comparingInt(candidate -> StringUtils.countMatches(header, candidate)));
        try (MappingIterator<List<String>> rows = new CsvMapper()
                .readerForListOf(String.class)
                .withFeatures(CsvParser.Feature.WRAP_AS_ARRAY, CsvParser.Feature.SKIP_EMPTY_LINES)
                .with(CsvSchema.emptySchema().withColumnSeparator(separator))
                .readValues(text)) {
            List<String> headings = rows.hasNextValue() ? rows.nextValue() : List.of();
            Map<String, Integer> places = Records.places(fields, headings);
            if (places.size() < fields.size()) {
                throw Records.lacking(fields, headings);
            }
            while (rows.hasNextValue()) {
                handler.handle(Records.row(places, rows.nextValue()));
            }
        } catch (JsonProcessingException e) {
            throw new IOException("is not sound CSV: " + e.getOriginalMessage(), e);
        }
        return "";
    }
}
