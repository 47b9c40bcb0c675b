package org.pelorus.ingest.message;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pelorus.ingest.report.BadLine;
import org.pelorus.ingest.report.Reason;

/** A payload seen through the layout of its type. Values are as sent: unscaled, with their "not available" codes. */
public record AisMessage(Layout layout, Payload payload) {
    private static final int HEADER_BITS = 38;

    /** Null for a type that Pelorus does not keep. */
    public static @Nullable AisMessage decode(Payload payload) throws BadLine {
        if (payload.bits() < HEADER_BITS) {
            throw new BadLine(Reason.SHORT_MESSAGE, Math.max(payload.bits(), 0) + " bits are too few for any message");
        }
        Layout layout = layoutOf(payload);
        if (layout == null) {
            return null;
        }
        if (payload.bits() < layout.shortestBits()) {
            throw new BadLine(
                    Reason.SHORT_MESSAGE, payload.bits() + " bits are too few for type " + payload.messageType());
        }
        return new AisMessage(layout, payload);
    }

    private static @Nullable Layout layoutOf(Payload payload) throws BadLine {
        return switch (payload.messageType()) {
            case 1, 2, 3 -> Layout.CLASS_A_POSITION;
            case 4 -> Layout.BASE_STATION;
            case 5 -> Layout.VOYAGE;
            case 9 -> Layout.AIRCRAFT;
            case 18 -> Layout.CLASS_B_POSITION;
            case 19 -> Layout.CLASS_B_EXTENDED;
            case 21 -> Layout.AID;
            case 24 -> staticDataPart(payload);
            case 27 -> Layout.LONG_RANGE;
            default -> null;
        };
    }

    private static Layout staticDataPart(Payload payload) throws BadLine {
        return switch (payload.unsigned(HEADER_BITS, 2)) {
            case 0 -> Layout.CLASS_B_NAME;
            case 1 -> payload.unsigned(8, 30) / 10_000_000 == 98 ? Layout.AUXILIARY_DETAILS : Layout.CLASS_B_DETAILS;
            default -> throw new BadLine(Reason.BAD_SENTENCE, "type 24 has only the parts A and B");
        };
    }

    /** Whether the layout has the field and the message reaches it. Text may be cut short; a number may not. */
    public boolean has(AisField field) {
        Layout.Slot slot = layout.slot(field);
        return slot != null
                && slot.offset() + (field.kind() == AisField.Kind.TEXT ? 6 : slot.width()) <= payload.bits();
    }

    public int number(AisField field) {
        Layout.Slot slot = requireNonNull(layout.slot(field));
        return field.kind() == AisField.Kind.SIGNED
                ? payload.signed(slot.offset(), slot.width())
                : payload.unsigned(slot.offset(), slot.width());
    }

    /** Up to the first {@code @}, which ends a text; empty where the message has no such field. */
    public String text(AisField field) {
        Layout.Slot slot = layout.slot(field);
        String padded = slot == null ? "" : payload.text(slot.offset(), slot.width());
        int end = padded.indexOf('@');
        return end < 0 ? padded : padded.substring(0, end);
    }

    /** Every field that the message has, by name. */
    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (AisField field : layout.fields()) {
            if (has(field)) {
                fields.put(
                        field.name().toLowerCase(Locale.ROOT),
                        field.kind() == AisField.Kind.TEXT ? text(field).stripTrailing() : number(field));
            }
        }
        return fields;
    }
}
