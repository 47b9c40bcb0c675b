import { computed, effect, signal } from "@preact/signals";
import type { FeatureCollection, MultiPoint } from "geojson";
import { watchedBox } from "../chart/chart";
import { nearestCopy, project, type Box, type Pair } from "../chart/geo";
import { get, type Parameters } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { lastFileStoredAt } from "../service/status";
import { iso, MINUTE, SECOND } from "../ui/format";
import { kindOf } from "../vessels/kinds";
import type { Particulars, Vessel } from "../vessels/vessel";
import { moment, playing, span, speed, waiting, type Span } from "./playback";

type Readings = Record<"speeds" | "courses" | "headings", (number | null)[]>;

/** A trajectory's fixes. */
export interface Passage extends Readings {
  particulars: Particulars;
  times: number[];
  places: Pair[];
}

/** As long as the service keeps a vessel in a playback after its last fix. */
const LINGERING = 10 * MINUTE;
/** The playing time that one request covers. */
const STRETCH = 30 * SECOND;
const FIXES_AT_A_TIME = 120_000;

const loaded = signal<(Span & { passages: Passage[] }) | undefined>(undefined);
const wanted = signal<(Span & { box: Box }) | undefined>(undefined);

export async function fetchPassages(
  { from, to }: Span,
  parameters: Parameters,
  signal: AbortSignal,
): Promise<Passage[]> {
  type Answer = FeatureCollection<MultiPoint, Particulars & Readings & { times: string[] }>;
  const { features } = await get<Answer>("api/playback", { from: iso(from), to: iso(to), ...parameters }, signal);
  return features.map(({ geometry, properties: { times, speeds, courses, headings, ...particulars } }) => ({
    particulars,
    speeds,
    courses,
    headings,
    times: times.map((time) => Date.parse(time)),
    places: geometry.coordinates.map(([lon = 0, lat = 0]) => project(lon, lat)),
  }));
}

/** The vessels at the moment of the playback; until that is loaded, at the nearest moment that is. */
export const pastVessels = computed((): Vessel[] => {
  if (!loaded.value) return [];
  const { from, to, passages } = loaded.value;
  const at = Math.min(to, Math.max(from, moment.value));
  const vessels: Vessel[] = [];
  for (const passage of passages) {
    const vessel = vesselAt(passage, at);
    if (!vessel) continue;
    // The passages come by vessel and time, and a later one ends the lingering of the one before.
    if (vessels.at(-1)?.particulars.mmsi === vessel.particulars.mmsi) vessels.pop();
    vessels.push(vessel);
  }
  return vessels;
});

function vesselAt({ particulars, times, places, speeds, courses, headings }: Passage, at: number): Vessel | undefined {
  const index = times.findLastIndex((time) => time <= at);
  const [time, place, nextTime] = [times[index], places[index], times[index + 1]];
  if (time === undefined || !place || (nextTime === undefined && at - time > LINGERING)) return undefined;
  const [x, y] = place;
  const [nextX, nextY] = places[index + 1] ?? place;
  const share = nextTime === undefined ? 0 : (at - time) / (nextTime - time);
  return {
    particulars,
    kind: kindOf(particulars.shipType),
    x: x + share * (nearestCopy(nextX, x) - x),
    y: y + share * (nextY - y),
    heardAt: nextTime === undefined ? time : at,
    speed: speeds[index] ?? undefined,
    course: courses[index] ?? undefined,
    heading: headings[index] ?? undefined,
  };
}

/** Loads a stretch around the moment, and the next one before that runs out. */
export function followHistory(): void {
  effect(() => {
    const box = watchedBox.value;
    if (!span.value || !box) {
      wanted.value = undefined;
      return;
    }
    const [at, length, old] = [moment.value, Math.max(2 * MINUTE, STRETCH * speed.value), wanted.peek()];
    const ahead = Math.min(span.value.to, at + (playing.value ? length / 4 : 0));
    if (old?.box === box && old.from <= at && ahead <= old.to && old.to - old.from < 2 * length) return;
    wanted.value = { box, from: Math.max(0, at - length / 5), to: at + length };
  });
  effect(() => {
    waiting.value =
      !!span.value && !(loaded.value && loaded.value.from <= moment.value && moment.value <= loaded.value.to);
  });
  keepLoaded(async (signal) => {
    dependOn(lastFileStoredAt.value);
    const stretch = wanted.value;
    const frames = Math.max(6, Math.min(120, Math.round(FIXES_AT_A_TIME / (loaded.peek()?.passages.length ?? 2_000))));
    // A drag of the slider asks only where it pauses.
    await new Promise((resolve) => setTimeout(resolve, 60));
    if (signal.aborted) return;
    loaded.value = stretch && {
      ...stretch,
      passages: await fetchPassages(stretch, { bbox: stretch.box.join(), frames }, signal),
    };
  });
}
