import type { Sheet } from "../chart/CanvasLayer";
import { project, WORLD, type Box } from "../chart/geo";

/** A box cut evenly in degrees, and counted from the south-west. */
export interface Cells {
  bbox: Box;
  columns: number;
  rows: number;
}

/** Gives what fills one of them with a colour, on whole pixels so that no seam shows. */
export function cellPainter(
  context: CanvasRenderingContext2D,
  sheet: Sheet,
  { bbox, columns, rows }: Cells,
): (column: number, row: number, colour: string) => void {
  const [west, south, east, north] = bbox;
  const degrees = (east - west + (east < west ? 360 : 0)) / columns;
  const width = (degrees * WORLD) / 360 / sheet.resolution;
  const edge = (row: number): number => Math.round(sheet.row(project(0, south + (row * (north - south)) / rows)[1]));
  return (column, row, colour) => {
    const left = sheet.column(((west + column * degrees) * WORLD) / 360);
    context.fillStyle = colour;
    context.fillRect(
      Math.round(left),
      edge(row + 1),
      Math.round(left + width) - Math.round(left),
      edge(row) - edge(row + 1),
    );
  };
}
