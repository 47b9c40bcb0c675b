import { computed, effect } from "@preact/signals";
import LayerGroup from "ol/layer/Group";
import TileLayer from "ol/layer/Tile";
import XYZ from "ol/source/XYZ";
import { chart } from "../chart/chart";
import { status } from "../service/status";
import { isOn } from "./choices";

export const tilesKey = (url: string): string => `tiles:${url}`;

export const shownTiles = computed(() => status.value?.tiles.filter(({ url }) => isOn(tilesKey(url))) ?? []);

export function showTiles(): void {
  const group = new LayerGroup();
  const addresses = computed(() => shownTiles.value.map(({ url }) => url).join(" "));
  chart.addLayer(group);
  effect(() => {
    const urls = addresses.value.split(" ").filter(Boolean);
    group.getLayers().clear();
    group
      .getLayers()
      .extend(urls.map((url) => new TileLayer({ className: "tiles", source: new XYZ({ url, maxZoom: 18 }) })));
  });
}
