import { effect } from "@preact/signals";
import { CanvasLayer, type Sheet } from "../chart/CanvasLayer";
import { chart, view } from "../chart/chart";
import { nearestCopy, stretchAt } from "../chart/geo";
import { LABEL_FONT, palette, translucent } from "../chart/palette";
import { isOn } from "../layers/choices";
import { dependOn } from "../service/load";
import { selectedMmsi } from "../shell/navigation";
import { HOUR, METRES_PER_MILE, MINUTE } from "../ui/format";
import { colourOf } from "./kinds";
import { pictureTime, shownVessels } from "./picture";
import { Sprites, type Placed } from "./sprites";
import { bearingOf, nameOf, type Vessel } from "./vessel";

export const STALE_AFTER = 10 * MINUTE;

/** Above so many, symbols shrink and a movement of the view does not repaint them. */
const CROWD = 1_500;
/** In the chart's units a pixel: the scale from which names and vectors show. */
const DETAIL_BELOW = 160;
const VECTOR_MINUTES = 3;
const REACH_PIXELS = 12;

const sprites = new Map<string, Sprites>();

export function showVessels(): void {
  const layer = new CanvasLayer(paint);
  chart.addLayer(layer);
  void document.fonts.load(LABEL_FONT).then(() => {
    sprites.clear();
    layer.repaint();
  });
  effect(() => {
    dependOn(shownVessels.value, pictureTime.value, selectedMmsi.value, palette.value, isOn("names"));
    layer.setVisible(isOn("vessels"));
    layer.repaint();
  });
}

export function vesselNear([x = 0, y = 0]: number[]): Vessel | undefined {
  let nearest: Vessel | undefined;
  let least = (REACH_PIXELS * (view.getResolution() ?? 0)) ** 2;
  for (const vessel of isOn("vessels") ? shownVessels.value : []) {
    const apart = (nearestCopy(vessel.x, x) - x) ** 2 + (vessel.y - y) ** 2;
    if (apart < least) [nearest, least] = [vessel, apart];
  }
  return nearest;
}

function paint(context: CanvasRenderingContext2D, sheet: Sheet): boolean {
  const placed = place(shownVessels.value, sheet);
  const crowded = placed.length > CROWD;
  const detailed = !crowded && sheet.resolution < DETAIL_BELOW;
  const symbols = spritesFor(crowded ? 0.55 : detailed ? 1.1 : 0.85, sheet.pixelRatio);
  if (detailed) placed.forEach((each) => paintToScale(context, each, sheet));
  if (crowded) symbols.stampCrowd(context, placed);
  else placed.forEach((each) => symbols.stamp(context, each));
  const mmsi = selectedMmsi.value;
  const selected = mmsi ? placed.filter(({ vessel }) => vessel.particulars.mmsi === mmsi) : [];
  for (const { column, row } of selected) {
    Object.assign(context, { strokeStyle: palette.value.accent, lineWidth: 2 });
    context.beginPath();
    context.arc(column, row, 14, 0, 2 * Math.PI);
    context.stroke();
  }
  paintNames(context, detailed && isOn("names") ? [...selected, ...placed] : selected);
  return crowded;
}

function spritesFor(scale: number, pixelRatio: number): Sprites {
  const key = [scale, pixelRatio, palette.value.halo].join();
  const found = sprites.get(key) ?? new Sprites(scale, pixelRatio);
  sprites.set(key, found);
  return found;
}

function place(vessels: Vessel[], sheet: Sheet): Placed[] {
  const now = pictureTime.value;
  const placed: Placed[] = [];
  for (const vessel of vessels) {
    const column = sheet.column(vessel.x);
    const row = sheet.row(vessel.y);
    if (column < 0 || column >= sheet.width || row < 0 || row >= sheet.height) continue;
    const age = now - vessel.heardAt;
    placed.push({ vessel, column, row, opacity: age > HOUR ? 0.25 : age > STALE_AFTER ? 0.45 : 1 });
  }
  return placed;
}

/** The hull, where it is larger than the symbol, and the way that the vessel will make in the next minutes. */
function paintToScale(context: CanvasRenderingContext2D, { vessel, column, row, opacity }: Placed, sheet: Sheet): void {
  const pixelsPerMetre = stretchAt(vessel.y) / sheet.resolution;
  const { length = 0, beam = 0, toBow = length / 2, toPort = beam / 2 } = vessel.particulars;
  const trace = (degrees: number, corners: [starboard: number, ahead: number][]): void => {
    const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
    context.beginPath();
    for (const [starboard, ahead] of corners) {
      context.lineTo(
        column + (starboard * cos + ahead * sin) * pixelsPerMetre,
        row + (starboard * sin - ahead * cos) * pixelsPerMetre,
      );
    }
    context.stroke();
  };
  const colour = colourOf(vessel.kind);
  Object.assign(context, {
    strokeStyle: translucent(colour, opacity),
    fillStyle: translucent(colour, 0.25 * opacity),
    lineWidth: 1,
  });
  if (opacity === 1 && vessel.course !== undefined && vessel.speed !== undefined && vessel.speed >= 1) {
    const metres = (vessel.speed * METRES_PER_MILE * VECTOR_MINUTES) / 60;
    trace(vessel.course, [
      [0, 0],
      [0, metres],
    ]);
  }
  const bearing = bearingOf(vessel);
  if (bearing !== undefined && length * pixelsPerMetre > 28) {
    const [port, starboard, shoulder, stern] = [-toPort, beam - toPort, toBow - length / 6, toBow - length];
    trace(bearing, [
      [port, stern],
      [port, shoulder],
      [port + beam / 2, toBow],
      [starboard, shoulder],
      [starboard, stern],
      [port, stern],
    ]);
    context.fill();
  }
}

/** Each that does not run into an earlier one. */
function paintNames(context: CanvasRenderingContext2D, placed: Placed[]): void {
  const { ink, halo } = palette.value;
  Object.assign(context, { font: LABEL_FONT, fillStyle: ink, strokeStyle: halo, lineWidth: 3, lineJoin: "round" });
  const written: { left: number; right: number; row: number }[] = [];
  for (const { vessel, column, row } of placed) {
    const name = nameOf(vessel.particulars);
    const left = column + 17;
    const right = left + context.measureText(name).width;
    if (written.some((other) => Math.abs(other.row - row) < 13 && other.left - 24 < right && left - 24 < other.right))
      continue;
    written.push({ left, right, row });
    context.strokeText(name, left, row + 4);
    context.fillText(name, left, row + 4);
  }
}
