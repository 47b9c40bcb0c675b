import { computed, effect, signal } from "@preact/signals";
import { getHeight, getWidth } from "ol/extent";
import { CanvasLayer, type Sheet } from "../chart/CanvasLayer";
import { chart, sight } from "../chart/chart";
import { boxOf } from "../chart/geo";
import { palette } from "../chart/palette";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { dataClock, lastFileStoredAt } from "../service/status";
import { span } from "../time/playback";
import { DAY, iso, MINUTE } from "../ui/format";
import { cellPainter, type Cells } from "./cells";
import { switchOf } from "./choices";

interface Grid extends Cells {
  cells: [column: number, row: number, vessels: number][];
}

const CELL_PIXELS = 5;
const REFRESH = 5 * MINUTE;

const grid = signal<Grid | undefined>(undefined);

/** The count that gets the last colour. Undefined while no density is shown. */
export const densest = computed(() => grid.value?.cells.reduce((most, [, , vessels]) => Math.max(most, vessels), 2));

/** Vessels a cell: in the span of the playback, or else in the data's last day. */
export function showDensity(): void {
  const layer = new CanvasLayer(paint);
  const on = switchOf("density");
  const end = computed(() => Math.ceil((dataClock.value ?? 0) / REFRESH) * REFRESH);
  chart.addLayer(layer);
  keepLoaded(async (signal) => {
    if (!on.value || !sight.value) {
      grid.value = undefined;
      return;
    }
    dependOn(lastFileStoredAt.value);
    const { extent, resolution } = sight.value;
    const { from, to } = span.value ?? { from: Math.max(0, end.value - DAY), to: end.value };
    const cells = (length: number): number => Math.min(1_000, Math.ceil(length / resolution / CELL_PIXELS));
    const size = { columns: cells(getWidth(extent)), rows: cells(getHeight(extent)) };
    grid.value = await get(
      "api/density",
      { bbox: boxOf(extent).join(), ...size, from: iso(from), to: iso(to) },
      signal,
    );
  });
  effect(() => {
    dependOn(palette.value);
    layer.setVisible(grid.value !== undefined);
    layer.repaint();
  });
}

function paint(context: CanvasRenderingContext2D, sheet: Sheet): boolean {
  if (!grid.value) return false;
  const fill = cellPainter(context, sheet, grid.value);
  const colours = palette.value.density;
  const top = Math.log(densest.value ?? 2);
  context.globalAlpha = 0.8;
  for (const [column, row, vessels] of grid.value.cells) {
    fill(column, row, colours[Math.round((Math.log(vessels) / top) * (colours.length - 1))] ?? "");
  }
  return true;
}
