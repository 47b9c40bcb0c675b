package org.pelorus.ingest.nmea;

import java.io.IOException;
import java.time.Instant;
import org.pelorus.ingest.format.LogClock;
import org.pelorus.ingest.format.Reading;
import org.pelorus.ingest.message.AisMessage;
import org.pelorus.ingest.message.MessageMeaning;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.text.Line;

/**
 * Finds the sentences in lines of text, whatever stands around them, and makes reports of them.
 *
 * <p>A tag block or {@code $PGHP} speaks of the next sentence, on its line or a later one. The text before a sentence
 * and the text after it speak of that sentence; a time that stands alone on a line sets the clock.
 */
public final class SentenceReader {
    private final Reading reading;
    private final Reassembly reassembly;
    private final LogClock clock;
    private final Margins margins;
    private Tags announced = Tags.NONE;
    private boolean timesLead;

    public SentenceReader(Reading reading) {
        this.reading = reading;
        this.reassembly = new Reassembly(reading);
        this.clock = reading.clock();
        this.margins = new Margins(reading.times(), reading.options().timezone());
    }

    /** The time of the next sentence, from a wrapper around it. */
    public void announce(Instant time) throws IOException {
        announced = new Tags(time, null, null).or(announced);
        clock.set(time);
    }

    public void read(Line line) throws IOException {
        String text = line.text();
        if (text.isBlank() || text.stripLeading().startsWith("#")) {
            return;
        }
        int start = nextItem(text, 0);
        try {
            readPrefix(text.substring(0, start), start == text.length());
        } catch (BadLine fault) {
            reading.reject(line, fault);
            return;
        }
        boolean framingIsSound = true;
        while (start < text.length()) {
            boolean isTagBlock = text.charAt(start) == '\\';
            int end = isTagBlock ? text.indexOf('\\', start + 1) + 1 : start + 1;
            int next = nextItem(text, end);
            try {
                if (isTagBlock) {
                    announced =
                            Tags.parseBlock(text.substring(start + 1, end - 1)).or(announced);
                } else if (framingIsSound) {
                    readSentence(line, start, next);
                }
                framingIsSound |= !isTagBlock;
            } catch (BadLine fault) {
                // Without its tag block a sentence would get another's time, so it goes with it.
                framingIsSound = !isTagBlock;
                announced = Tags.NONE;
                reading.reject(
                        line.text().length() > Rejection.LONGEST_TEXT
                                ? new Line(line.number(), text.substring(start, next), false)
                                : line,
                        fault);
            }
            start = next;
        }
    }

    /** At the end of the input. */
    public void finish() throws IOException {
        reassembly.finish();
        clock.finish();
    }

    private void readPrefix(String prefix, boolean alone) throws IOException, BadLine {
        Instant time = margins.read(prefix).time();
        timesLead = time != null;
        if (alone && (time == null || prefix.matches(".*(?:VD[MO]|[{,;].*[,;]).*"))) {
            throw new BadLine(Reason.NOT_AIS, "there is no NMEA sentence on this line");
        }
        if (time != null) {
            announced = alone ? announced : announced.or(new Tags(time, null, null));
            clock.set(time);
        }
    }

    private void readSentence(Line line, int start, int end) throws IOException, BadLine {
        String text = line.text();
        int star = text.indexOf('*', start);
        boolean checked = star >= 0 && star < end;
        if (!isAis(text, start)) {
            readOther(text, start, checked ? star : -1);
            return;
        }
        if (!checked) {
            throw new BadLine(Reason.BAD_CHECKSUM, "the sentence ends without a checksum");
        }
        Checksum.verify(text, start + 1, star, "sentence");
        Tags after = margins.read(text.substring(Math.min(star + 3, end), end));
        // Where a logger's times lead, the text between two sentences on a line belongs to the second.
        boolean leadsNext = timesLead && end < text.length();
        Tags tags = leadsNext ? announced : announced.or(after);
        announced = leadsNext ? after : Tags.NONE;
        if (tags.time() != null) {
            clock.set(tags.time());
        }
        Reassembly.Whole whole = reassembly.add(Fragment.parse(text, start, star), tags, line);
        if (whole != null) {
            decode(whole);
        }
    }

    private void decode(Reassembly.Whole whole) throws IOException {
        try {
            AisMessage message = AisMessage.decode(whole.payload());
            if (message == null) {
                reading.skipType(whole.payload().messageType());
            } else {
                Report report = MessageMeaning.of(
                        message, Report.SIMULATED_SOURCE.equals(whole.tags().source()));
                Instant time = whole.tags().time();
                clock.pass(
                        time == null ? report : report.at(time),
                        MessageMeaning.announcedTime(message),
                        message::fields);
            }
        } catch (BadLine fault) {
            reading.reject(whole.line(), fault);
        }
    }

    private void readOther(String text, int start, int star) throws IOException, BadLine {
        boolean tellsTime = text.startsWith("PGHP", start + 1)
                || text.startsWith("RMC", start + 3)
                || text.startsWith("ZDA", start + 3);
        if (!tellsTime || star < 0) {
            reading.skip("other-sentence");
            announced = Tags.NONE;
            return;
        }
        Checksum.verify(text, start + 1, star, "sentence");
        String[] fields = text.substring(start + 1, star).split(",", -1);
        Instant ofNext = TimeSentences.gatehouse(fields);
        Instant now = TimeSentences.gnss(fields);
        if (ofNext != null) {
            announce(ofNext);
        } else {
            announced = Tags.NONE;
            if (now != null) {
                clock.set(now);
            }
        }
    }

    static boolean isAis(String text, int start) {
        return text.startsWith("VDM,", start + 3) || text.startsWith("VDO,", start + 3);
    }

    /** Where the next sentence or tag block begins, or the length of the text. */
    static int nextItem(String text, int from) {
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (((c == '!' || c == '$') && isAddress(text, i + 1)) || (c == '\\' && isTagBlock(text, i + 1))) {
                return i;
            }
        }
        return text.length();
    }

    private static boolean isAddress(String text, int from) {
        int end = from;
        while (end < text.length()
                && end - from < 10
                && (Character.isUpperCase(text.charAt(end)) || Character.isDigit(text.charAt(end)))) {
            end++;
        }
        return end - from >= 4 && text.startsWith(",", end);
    }

    private static boolean isTagBlock(String text, int from) {
        int end = from;
        while (end < text.length() && end - from < 5 && Character.isLetterOrDigit(text.charAt(end))) {
            end++;
        }
        return end > from && text.startsWith(":", end) && text.indexOf('\\', end) > 0;
    }
}
