import { computed, effect, signal } from "@preact/signals";
import { getHeight, getWidth } from "ol/extent";
import { CanvasLayer, type Sheet } from "../chart/CanvasLayer";
import { chart, sight } from "../chart/chart";
import { boxOf, type Box } from "../chart/geo";
import { palette } from "../chart/palette";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { revision } from "../service/status";
import { shownTime } from "../time/playback";
import { iso, MINUTE } from "../ui/format";
import { cellPainter, type Cells } from "./cells";
import { isOn, layerChoices } from "./choices";

export interface Grid {
  name: string;
  title: string;
  unit?: string;
  from?: string;
  to?: string;
  lowest?: number;
  highest?: number;
  bbox?: Box;
}

interface Picture extends Cells {
  values: (number | null)[];
}

const CELL_PIXELS = 10;
const MOST_CELLS = 200;
const REFRESH = 5 * MINUTE;

export const grids = signal<Grid[]>([]);
export const gridKey = (name: string): string => `grid:${name}`;
export const shownGrid = computed(() => grids.value.find(({ name }) => isOn(gridKey(name))));

const picture = signal<Picture | undefined>(undefined);

/** Whether the shown grid has no value in this view, at this time. */
export const gridIsUnknown = computed(() => picture.value?.values.every((value) => value === null));

/** One at a time, since each would hide the other. */
export function showOnly(name: string | undefined): void {
  const others = Object.entries(layerChoices.value).filter(([key]) => !key.startsWith(gridKey("")));
  layerChoices.value = Object.fromEntries(name === undefined ? others : [...others, [gridKey(name), true]]);
}

export function showGrids(): void {
  const layer = new CanvasLayer(paint);
  const time = computed(() => (shownGrid.value?.from ? Math.floor(shownTime.value / REFRESH) * REFRESH : 0));
  chart.addLayer(layer);
  keepLoaded(async (signal) => {
    dependOn(revision.value);
    grids.value = (await get<{ grids: Grid[] }>("api/grids", {}, signal)).grids;
  });
  keepLoaded(async (signal) => {
    if (!shownGrid.value || !sight.value) {
      picture.value = undefined;
      return;
    }
    const { extent, resolution } = sight.value;
    const cells = (length: number): number => Math.min(MOST_CELLS, Math.ceil(length / resolution / CELL_PIXELS));
    const size = { columns: cells(getWidth(extent)), rows: cells(getHeight(extent)) };
    picture.value = await get(
      "api/grids/values",
      { name: shownGrid.value.name, time: iso(time.value), bbox: boxOf(extent).join(), ...size },
      signal,
    );
  });
  effect(() => {
    dependOn(palette.value);
    layer.setVisible(picture.value !== undefined);
    layer.repaint();
  });
}

function paint(context: CanvasRenderingContext2D, sheet: Sheet): boolean {
  if (!picture.value) return false;
  const { columns, values } = picture.value;
  const { lowest = 0, highest = 0 } = shownGrid.value ?? {};
  const colours = palette.value.grid;
  const fill = cellPainter(context, sheet, picture.value);
  context.globalAlpha = 0.55;
  values.forEach((value, index) => {
    if (value === null) return;
    const shade = Math.min(
      colours.length - 1,
      Math.floor(((value - lowest) / (highest - lowest || 1)) * colours.length),
    );
    fill(index % columns, Math.floor(index / columns), colours[shade] ?? "");
  });
  return true;
}
