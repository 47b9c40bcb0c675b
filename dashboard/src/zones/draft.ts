import { computed, signal } from "@preact/signals";
import { panel } from "../shell/navigation";
import type { Zone } from "./zones";

/** The zone in the form, which has no id until it is saved. */
export const draft = signal<Zone | undefined>(undefined);
/** What has been typed into the form, by the names of its fields. */
export const typedFields = signal<object>({});

export function edit(zone: Zone | undefined): void {
  typedFields.value = {};
  draft.value = zone;
}
/** The shape that the pointer is drawing for a new zone. */
export const drawingTool = signal<"Polygon" | "Circle" | undefined>(undefined);

/** The draft while its form is on show. Under another panel it only waits. */
export const shownDraft = computed(() => (panel.value === "zones" ? draft.value : undefined));
export const editedZoneId = computed(() => shownDraft.value?.id);
