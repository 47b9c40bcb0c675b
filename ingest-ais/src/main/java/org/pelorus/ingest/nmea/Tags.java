package org.pelorus.ingest.nmea;

import java.time.Instant;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.text.TimeParser;

/**
 * What the framing around a sentence says of it.
 *
 * @param source the receiver
 * @param group the tag-block group that ties the fragments of a message together
 */
record Tags(
        @Nullable Instant time,
        @Nullable String source,
        @Nullable String group) {
    static final Tags NONE = new Tags(null, null, null);

    private static final Pattern OLD_GROUP = Pattern.compile("\\d+G\\d+");

    /** Reads the text between the two backslashes of a tag block. */
    static Tags parseBlock(String block) throws BadLine {
        int star = block.lastIndexOf('*');
        if (star >= 0) {
            Checksum.verify(block, 0, star, "tag block");
        }
        Instant time = null;
        String source = null;
        String group = null;
        for (String tag : (star < 0 ? block : block.substring(0, star)).split(",", -1)) {
            int colon = tag.indexOf(':');
            String key = colon < 0 ? "" : tag.substring(0, colon);
            String value = tag.substring(colon + 1);
            if (key.equalsIgnoreCase("c")) {
                time = epoch(value);
            } else if (key.equals("s")) {
                source = value;
            } else if (key.equals("g")
                    || (key.length() > 2 && OLD_GROUP.matcher(key).matches())) {
                group = value.substring(value.lastIndexOf('-') + 1);
            }
        }
        return new Tags(time, source, group);
    }

    private static Instant epoch(String text) throws BadLine {
        try {
            Instant time = TimeParser.epoch(
                    text.indexOf('.') < 0 ? Long.parseLong(text) : Math.round(Double.parseDouble(text) * 1000));
            if (time != null) {
                return time;
            }
        } catch (NumberFormatException e) {
            throw notATime(text);
        }
        throw notATime(text);
    }

    private static BadLine notATime(String text) {
        return new BadLine(Reason.BAD_TIME, "c:" + text + " is not a Unix time from 1990 to 2099");
    }

    /** These, and the others' where these say nothing. */
    Tags or(Tags others) {
        if (others.equals(NONE)) {
            return this;
        }
        return new Tags(
                time != null ? time : others.time,
                source != null ? source : others.source,
                group != null ? group : others.group);
    }
}
