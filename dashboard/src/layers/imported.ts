import { computed, effect, signal } from "@preact/signals";
import type { FeatureCollection, Geometry } from "geojson";
import { sight, watchedBox } from "../chart/chart";
import { addDrawing, feature, plainStyle } from "../chart/drawing";
import { shapeOf, WORLD } from "../chart/geo";
import { palette } from "../chart/palette";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { revision } from "../service/status";
import { inspect } from "../shell/navigation";
import { isOn } from "./choices";
import { landStyle } from "./coast";

type Collection = FeatureCollection<Geometry | null, Record<string, unknown>>;

export const importedLayers = signal<string[]>([]);
export const importedKey = (name: string): string => `layer:${name}`;
export const asLandKey = (name: string): string => `land:${name}`;

/** The layers of `import layer`, cut to the view and simplified by the service. */
export function showImportedLayers(): void {
  const draw = addDrawing();
  const loaded = signal<[name: string, Collection][]>([]);
  const shown = computed(() => importedLayers.value.filter((name) => isOn(importedKey(name))));
  // In steps of two, so that a slight zoom fetches nothing.
  const tolerance = computed(() => (2 ** Math.floor(Math.log2(sight.value?.resolution ?? 1)) * 180) / WORLD);

  keepLoaded(async (signal) => {
    dependOn(revision.value);
    const { layers } = await get<{ layers: { name: string }[] }>("api/layers", {}, signal);
    importedLayers.value = layers.map(({ name }) => name);
  });
  keepLoaded(async (signal) => {
    const parameters = { bbox: watchedBox.value?.join(), tolerance: tolerance.value.toFixed(9) };
    loaded.value = await Promise.all(
      shown.value.map(async (name): Promise<[string, Collection]> => [
        name,
        await get(`api/layers/${encodeURIComponent(name)}`, parameters, signal),
      ]),
    );
  });
  effect(() => draw(loaded.value.flatMap(([name, collection]) => features(name, collection))));
}

function features(name: string, collection: Collection): ReturnType<typeof feature>[] {
  const asLand = isOn(asLandKey(name));
  const style = asLand ? landStyle.value : plainStyle(palette.value.faint, 1);
  return collection.features.flatMap(({ geometry, properties }) => {
    if (!geometry) return [];
    const label = typeof properties.name === "string" ? properties.name : name;
    const open = (): void => inspect({ kind: "feature", title: label, source: name, properties });
    return [feature(shapeOf(geometry), style, asLand ? undefined : { label, open })];
  });
}
