import { computed, effect, signal } from "@preact/signals";
import type { FeatureCollection, Geometry } from "geojson";
import Point from "ol/geom/Point";
import { Stroke, Style } from "ol/style";
import { addDrawing, dot, feature, label } from "../chart/drawing";
import { project, shapeOf, type Pair } from "../chart/geo";
import { palette } from "../chart/palette";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { selectedMmsi } from "../shell/navigation";
import { fetchPassages, type Passage } from "../time/history";
import { span, type Span } from "../time/playback";
import { duration, HOUR, iso, SECOND } from "../ui/format";
import { ticks } from "../ui/ticks";
import type { VesselFeature } from "./vessel";

interface Period {
  start: string;
  end?: string | null;
  ongoing?: boolean;
}

export interface Halt extends Period {
  /** A port call has no position. */
  position?: Pair;
  port?: string;
}

export interface Track extends FeatureCollection<Geometry, Period & { segments: (Halt & { kind: string })[] }> {
  portCalls: Halt[];
}

interface Voyage {
  vessel: VesselFeature;
  during: Span;
  track: Track;
  stops: Halt[];
  passages: Passage[];
}

export const trackHours = signal(24);

const loaded = signal<Voyage | undefined>(undefined);

/** Of the selected vessel: in the span of the playback, or else in the hours up to its last report. */
export const voyage = computed(() =>
  loaded.value?.vessel.properties.mmsi === selectedMmsi.value ? loaded.value : undefined,
);

export function fetchTrack(mmsi: string, { from, to }: Span, signal: AbortSignal): Promise<Track> {
  return get(`api/vessels/${mmsi}/track`, { from: iso(from), to: iso(to) }, signal);
}

export function lengthOf({ start, end }: Period, until: number): string {
  return duration((end ? Date.parse(end) : until) - Date.parse(start));
}

export function showTrack(): void {
  const draw = addDrawing({ declutter: "track" });
  const refresh = ticks(10 * SECOND);
  keepLoaded(async (signal) => {
    const [mmsi, played, hours] = [selectedMmsi.value, span.value, trackHours.value];
    if (!mmsi) return;
    if (!played && hours <= 24) dependOn(refresh.value);
    const vessel = await get<VesselFeature>(`api/vessels/${mmsi}`, {}, signal);
    const heardAt = Date.parse(vessel.properties.time ?? "") || Date.now();
    const asked = played ?? { from: Math.max(0, heardAt - hours * HOUR), to: heardAt };
    const track = await fetchTrack(mmsi, asked, signal);
    const first = Date.parse(track.features[0]?.properties.start ?? "") || 0;
    const during = { from: Math.min(asked.to - SECOND, Math.max(asked.from, first)), to: asked.to };
    const stops = track.features
      .flatMap(({ properties }) => properties.segments)
      .filter(
        ({ kind, start, end }) =>
          kind === "stop" && Date.parse(start) <= asked.to && !(Date.parse(end ?? "") < asked.from),
      );
    loaded.value = {
      vessel,
      during,
      track,
      stops,
      passages: await fetchPassages(during, { mmsi, frames: 240 }, signal),
    };
  });
  effect(() => {
    const { accent, ink } = palette.value;
    const { track, stops = [], during } = voyage.value ?? {};
    const line = new Style({ stroke: new Stroke({ color: accent, width: 2 }) });
    draw([
      ...(track?.features.map(({ geometry }) => feature(shapeOf(geometry), line)) ?? []),
      ...stops.flatMap((stop) => {
        if (!stop.position) return [];
        const text = `${stop.port ?? "Stop"}, ${lengthOf(stop, during?.to ?? 0)}`;
        const style = new Style({ image: dot(accent, 5), text: label(text, ink, -20) });
        return [feature(new Point(project(...stop.position)), style, { label: text })];
      }),
    ]);
  });
}
