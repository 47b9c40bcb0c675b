import { computed, signal } from "@preact/signals";
import type { Zone } from "./zones";

/** The zone in the form, which has no id until it is saved. */
export const draft = signal<Zone | undefined>(undefined);
/** The shape that the pointer is drawing for a new zone. */
export const drawingTool = signal<"Polygon" | "Circle" | undefined>(undefined);

export const editedZoneId = computed(() => draft.value?.id);
