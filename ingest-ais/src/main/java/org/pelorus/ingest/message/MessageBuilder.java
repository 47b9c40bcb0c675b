package org.pelorus.ingest.message;

import static java.util.Objects.requireNonNull;

/** Encodes a message. Fields that are not set are zero. */
public final class MessageBuilder {
    private final Layout layout;
    private final byte[] sextets;

    public MessageBuilder(Layout layout, int type, int mmsi) {
        this.layout = layout;
        this.sextets = new byte[(layout.bits() + 5) / 6];
        set(AisField.TYPE, type);
        set(AisField.MMSI, mmsi);
    }

    /** Refuses a value that does not fit the field. */
    public MessageBuilder set(AisField field, long value) {
        Layout.Slot slot = requireNonNull(layout.slot(field));
        long lowest = field.kind() == AisField.Kind.SIGNED ? -(1L << (slot.width() - 1)) : 0;
        if (value < lowest || value >= lowest + (1L << slot.width())) {
            throw new IllegalArgumentException(value + " does not fit " + field);
        }
        put(slot.offset(), slot.width(), value);
        return this;
    }

    /** Refuses a text that is too long, or outside the AIS alphabet of capitals. */
    public MessageBuilder set(AisField field, String text) {
        Layout.Slot slot = requireNonNull(layout.slot(field));
        if (text.length() * 6 > slot.width() || text.chars().anyMatch(c -> c < ' ' || c > '_')) {
            throw new IllegalArgumentException(text + " does not fit " + field);
        }
        for (int i = 0; i < text.length(); i++) {
            put(slot.offset() + i * 6, 6, text.charAt(i));
        }
        return this;
    }

    private void put(int offset, int width, long value) {
        for (int i = 0; i < width; i++) {
            int at = offset + i;
            int mask = 0x20 >> (at % 6);
            boolean one = (value >> (width - 1 - i) & 1) == 1;
            sextets[at / 6] = (byte) (one ? sextets[at / 6] | mask : sextets[at / 6] & ~mask);
        }
    }

    public Payload build() {
        char[] armoured = new char[sextets.length];
        for (int i = 0; i < sextets.length; i++) {
            armoured[i] = Payload.armour(sextets[i]);
        }
        return new Payload(new String(armoured), sextets.length * 6 - layout.bits());
    }
}
