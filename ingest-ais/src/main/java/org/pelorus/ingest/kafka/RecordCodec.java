package org.pelorus.ingest.kafka;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Fix;
import org.pelorus.ingest.report.Mmsi;
import org.pelorus.ingest.report.Particular;
import org.pelorus.ingest.report.Reason;
import org.pelorus.ingest.report.Rejection;
import org.pelorus.ingest.report.Report;
import org.pelorus.ingest.report.StationKind;
import org.pelorus.ingest.text.TimeParser;

/**
 * The bytes of the topic's records. docs/storage.md gives the layout. Records outlive releases: change it only under a
 * new version byte, and keep reading the old.
 */
public final class RecordCodec {
    private static final int VERSION = 1;
    private static final int REJECTION = 'X';

    private static final int UPLOAD = 1;
    private static final int TIME = 1 << 1;
    private static final int FIX = 1 << 2;
    private static final int SPEED = 1 << 3;
    private static final int COURSE = 1 << 4;
    private static final int HEADING = 1 << 5;
    private static final int STATUS = 1 << 6;
    private static final int SECOND = 1 << 7;
    private static final int ALTITUDE = 1 << 8;
    private static final int SIMULATED = 1 << 9;

    private static final int FLAGS_OFFSET = 2;
    private static final int LARGEST_FIXED_PART = 48;
    private static final int MOST_BYTES_PER_CHAR = 3;

    private RecordCodec() {}

    /** The MMSI as nine digits, so that all of a vessel's reports are in one partition, in order. */
    public static byte[] key(int mmsi) {
        return Mmsi.format(mmsi).getBytes(US_ASCII);
    }

    /** Where Kafka's producers put a vessel's reports. */
    public static int partition(int mmsi, int partitions) {
        return Utils.toPositive(Utils.murmur2(key(mmsi))) % partitions;
    }

    public static byte[] encode(Report report, long upload) {
        int size = LARGEST_FIXED_PART;
        for (String value : report.particulars().values()) {
            size += 1 + room(value);
        }
        ByteBuffer out = ByteBuffer.allocate(size)
                .put((byte) VERSION)
                .put((byte) report.kind().code())
                .putShort((short) 0)
                .putInt(report.mmsi());
        int flags = report.simulated() ? SIMULATED : 0;
        if (upload != TopicRecord.NO_UPLOAD) {
            flags |= UPLOAD;
            out.putLong(upload);
        }
        if (report.time() != null) {
            flags |= TIME;
            out.putLong(report.time().toEpochMilli());
        }
        if (report.fix() != null) {
            flags |= putFix(report.fix(), out);
        }
        report.particulars().forEach((item, value) -> putText(out.put((byte) item.code()), value));
        return Arrays.copyOf(out.putShort(FLAGS_OFFSET, (short) flags).array(), out.position());
    }

    public static byte[] encode(Rejection rejection) {
        List<String> texts = List.of(rejection.source(), rejection.reason(), rejection.detail(), rejection.text());
        ByteBuffer out = ByteBuffer.allocate(
                LARGEST_FIXED_PART + texts.stream().mapToInt(RecordCodec::room).sum());
        out.put((byte) VERSION).put((byte) REJECTION).putLong(rejection.line());
        texts.forEach(text -> putText(out, text));
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Refuses, with the cause, bytes that are not a record or hold a value that no reader could have made. */
    public static TopicRecord decode(byte[] bytes) throws BadLine {
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes);
            int version = in.get();
            if (version != VERSION) {
                throw new BadLine(Reason.BAD_RECORD, "version " + version + " is not one that this release reads");
            }
            int kind = in.get();
            if (kind == REJECTION) {
                long line = in.getLong();
                return new TopicRecord.Rejected(new Rejection(text(in), line, text(in), text(in), text(in)));
            }
            return report(in, find(StationKind.values(), candidate -> candidate.code() == kind, "kind of station"));
        } catch (BufferUnderflowException e) {
            throw new BadLine(Reason.BAD_RECORD, "it ends too soon");
        }
    }

    private static int putFix(Fix fix, ByteBuffer out) {
        out.putInt((int) Math.round(fix.lon() * Fix.COORDINATE_SCALE))
                .putInt((int) Math.round(fix.lat() * Fix.COORDINATE_SCALE));
        return FIX
                | put(SPEED, fix.speedKnots(), knots -> out.putInt((int) Math.round(knots * 100)))
                | put(COURSE, fix.courseDegrees(), degrees -> out.putChar((char) Math.round(degrees * 100)))
                | put(HEADING, fix.headingDegrees(), degrees -> out.putShort(degrees.shortValue()))
                | put(STATUS, fix.status(), status -> out.put(status.byteValue()))
                | put(SECOND, fix.second(), second -> out.put(second.byteValue()))
                | put(ALTITUDE, fix.altitudeMetres(), metres -> out.putShort(metres.shortValue()));
    }

    private static <T> int put(int flag, @Nullable T value, Consumer<T> writer) {
        if (value == null) {
            return 0;
        }
        writer.accept(value);
        return flag;
    }

    private static TopicRecord report(ByteBuffer in, StationKind kind) throws BadLine {
        int flags = in.getShort();
        int mmsi = Mmsi.check(in.getInt());
        long upload = (flags & UPLOAD) == 0 ? TopicRecord.NO_UPLOAD : in.getLong();
        Instant time = (flags & TIME) == 0 ? null : TimeParser.check(Instant.ofEpochMilli(in.getLong()));
        Fix fix = (flags & FIX) == 0 ? null : fix(in, flags);
        if (fix != null && time == null) {
            throw new BadLine(Reason.BAD_RECORD, "it has a position and no time");
        }
        return new TopicRecord.Reported(
                new Report(mmsi, time, kind, fix, particulars(in), (flags & SIMULATED) != 0), upload);
    }

    private static @Nullable Fix fix(ByteBuffer in, int flags) throws BadLine {
        Fix.Builder fix = Fix.at(in.getInt() / Fix.COORDINATE_SCALE, in.getInt() / Fix.COORDINATE_SCALE);
        if (fix == null) {
            throw new BadLine(Reason.BAD_RECORD, "its position is out of range");
        }
        return fix.speed((flags & SPEED) == 0 ? -1 : in.getInt() / 100.0, 1023)
                .course((flags & COURSE) == 0 ? -1 : in.getChar() / 100.0)
                .heading((flags & HEADING) == 0 ? -1 : in.getShort())
                .status((flags & STATUS) == 0 ? -1 : in.get())
                .second((flags & SECOND) == 0 ? -1 : in.get())
                .altitude((flags & ALTITUDE) == 0 ? -1 : in.getShort())
                .build();
    }

    private static Map<Particular, String> particulars(ByteBuffer in) throws BadLine {
        if (!in.hasRemaining()) {
            return Map.of();
        }
        Map<Particular, String> particulars = new EnumMap<>(Particular.class);
        while (in.hasRemaining()) {
            int code = in.get();
            Particular item = find(Particular.values(), candidate -> candidate.code() == code, "item of static data");
            String value = text(in);
            if (!item.admits(value)) {
                throw new BadLine(Reason.BAD_RECORD, "its " + item.key() + " is malformed");
            }
            particulars.put(item, value);
        }
        return particulars;
    }

    private static <T> T find(T[] candidates, Predicate<T> wanted, String what) throws BadLine {
        for (T candidate : candidates) {
            if (wanted.test(candidate)) {
                return candidate;
            }
        }
        throw new BadLine(Reason.BAD_RECORD, "it has an unknown " + what);
    }

    private static int room(String text) {
        return Character.BYTES + text.length() * MOST_BYTES_PER_CHAR;
    }

    private static void putText(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.putChar((char) bytes.length).put(bytes);
    }

    private static String text(ByteBuffer in) {
        byte[] bytes = new byte[in.getChar()];
        in.get(bytes);
        return new String(bytes, UTF_8);
    }
}
