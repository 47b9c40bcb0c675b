import { computed, type ReadonlySignal } from "@preact/signals";
import { boolean, record, string } from "valibot";
import { remembered } from "../ui/remembered";

export const choicesSchema = record(string(), boolean());

/** The layers that have been switched, by keys that saved maps hold too. */
export const layerChoices = remembered("layers", choicesSchema, {}, true);

export function isOn(key: string): boolean {
  return layerChoices.value[key] ?? !(key === "density" || /^(land|grid):/.test(key));
}

/** Changes only with this layer's switch. */
export function switchOf(key: string): ReadonlySignal<boolean> {
  return computed(() => isOn(key));
}

export function setOn(key: string, on: boolean): void {
  layerChoices.value = { ...layerChoices.value, [key]: on };
}
