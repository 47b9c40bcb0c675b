package org.pelorus.trajectory.place;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pelorus.ingest.input.AisInput;
import org.pelorus.ingest.input.Unpacker;
import org.pelorus.ingest.text.Line;
import org.pelorus.ingest.text.LineReader;
import org.pelorus.ingest.text.UnreadableInput;

/** The reading of one file, whose places are stored as they come. */
final class PlaceImport<T> implements Unpacker.Texts {
    private static final int PLACES_AT_ONCE = 5_000;
    private static final int REFUSALS_TOLD = 20;
    private static final int LONGEST_LINE = 64 << 20;

    /** So many wrong lines at the start show a file of another kind. */
    private static final int WRONG_FROM_THE_START = 200;

    private final Gazetteer<T> gazetteer;
    private final Connection connection;
    private final Map<Object, T> batch = new LinkedHashMap<>();
    private final List<String> refusals = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private long imported;
    private long refused;

    PlaceImport(Gazetteer<T> gazetteer, Connection connection) {
        this.gazetteer = gazetteer;
        this.connection = connection;
    }

    @Override
    public void read(String name, InputStream text) throws IOException {
        if (name.matches("(?i).*\\breadme\\.txt")) {
            return;
        }
        try (LineReader lines = new LineReader(text, null)) {
            StringBuilder whole = new StringBuilder();
            for (Line line = lines.next();
                    line != null && (imported > 0 || refused < WRONG_FROM_THE_START);
                    line = lines.next()) {
                if (whole.append(line.text()).length() > LONGEST_LINE) {
                    throw new UnreadableInput("line " + line.number() + " is longer than 64 MB");
                }
                if (!line.cut()) {
                    take(whole.toString(), name + ", line " + line.number());
                    whole.setLength(0);
                }
                if (batch.size() == PLACES_AT_ONCE) {
                    flush();
                }
            }
            flush();
            if (lines.guessedCodePage()) {
                notes.add(name + " is not all UTF-8; those lines were read as Windows-1252.");
            }
        } catch (SQLException e) {
            throw new IOException(e);
        }
    }

    private void take(String line, String where) {
        try {
            T place = gazetteer.read(line);
            if (place != null) {
                batch.put(gazetteer.identity(place), place);
                imported++;
            }
        } catch (IllegalArgumentException e) {
            if (refused++ < REFUSALS_TOLD) {
                refusals.add(where + " is refused: " + e.getMessage() + ".");
            }
        }
    }

    private void flush() throws SQLException {
        gazetteer.store(batch.values(), connection);
        batch.clear();
    }

    @Override
    public void passOver(String name, AisInput.NotAis why) {
        notes.add(name + " is left out: " + why.getMessage() + ".");
    }

    Places.Summary summary(int ports) {
        return new Places.Summary(imported, ports, refused, refusals, notes);
    }
}
