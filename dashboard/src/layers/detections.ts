import { effect, signal } from "@preact/signals";
import type { FeatureCollection, Point } from "geojson";
import { RegularShape, Stroke, Style } from "ol/style";
import { watchedBox } from "../chart/chart";
import { addDrawing, feature } from "../chart/drawing";
import { shapeOf } from "../chart/geo";
import { palette, translucent } from "../chart/palette";
import { get } from "../service/http";
import { keepLoaded } from "../service/load";
import { inspect } from "../shell/navigation";
import { shownTime } from "../time/playback";
import { iso, MINUTE, timeOfDay } from "../ui/format";
import { switchOf } from "./choices";

const MEANINGS = {
  dark: "Dark vessel",
  matched: "Matched with AIS",
  structure: "Fixed structure",
  uncovered: "No AIS coverage",
  pending: "Not judged yet",
};

type Status = keyof typeof MEANINGS;
type Detections = FeatureCollection<Point, { status: Status; sensor: string; time: string; alert?: string }>;

/** How far back each is shown. A radar's matched plots would soon hide the vessels, and a satellite's scene comes late. */
const SHOWN: [Status[], number][] = [
  [["matched", "structure"], 5 * MINUTE],
  [["uncovered", "pending"], 180 * MINUTE],
  [["dark"], 180 * MINUTE],
];
const MOST_OF_A_KIND = 1_500;

export const detections = signal<Detections["features"]>([]);

export function showDetections(): void {
  const draw = addDrawing();
  const on = switchOf("detections");
  keepLoaded(async (signal) => {
    const to = shownTime.value;
    const bbox = watchedBox.value?.join();
    const ask = ([statuses, back]: [Status[], number]): Promise<Detections> =>
      get(
        "api/detections",
        { bbox, status: statuses.join(), from: iso(Math.max(0, to - back)), to: iso(to), limit: MOST_OF_A_KIND },
        signal,
      );
    detections.value = on.value && bbox ? (await Promise.all(SHOWN.map(ask))).flatMap(({ features }) => features) : [];
  });
  effect(() => {
    const { faint, critical, ink } = palette.value;
    const styles: Partial<Record<Status, Style>> = { dark: cross(critical, 5.5, 2), uncovered: cross(ink, 4, 1.25) };
    const explained = cross(translucent(faint, 0.7), 3, 1);
    const trail = cross(translucent(critical, 0.45), 2.5, 1);
    // They come the newest first.
    const episodes = new Set<string>();
    draw(
      detections.value.map(({ geometry, properties }) => {
        const earlier = properties.alert !== undefined && episodes.has(properties.alert);
        if (properties.alert) episodes.add(properties.alert);
        const title = MEANINGS[properties.status];
        return feature(shapeOf(geometry), earlier ? trail : (styles[properties.status] ?? explained), {
          label: `${title}: ${properties.sensor}, ${timeOfDay(properties.time)}`,
          open: () => inspect({ kind: "feature", title, source: "Detection", properties }),
        });
      }),
    );
  });
}

function cross(color: string, radius: number, width: number): Style {
  return new Style({
    image: new RegularShape({
      points: 4,
      radius,
      radius2: 0,
      angle: Math.PI / 4,
      stroke: new Stroke({ color, width }),
    }),
  });
}
