import { computed, effect, signal } from "@preact/signals";
import type Feature from "ol/Feature";
import type Geometry from "ol/geom/Geometry";
import Point from "ol/geom/Point";
import { Fill, RegularShape, Stroke, Style, Text } from "ol/style";
import { fitShapes, sight } from "../chart/chart";
import { addDrawing, dot, feature, label } from "../chart/drawing";
import { project, shapeOf } from "../chart/geo";
import { palette } from "../chart/palette";
import { isOn } from "../layers/choices";
import { keepLoaded } from "../service/load";
import { inspect, inspected } from "../shell/navigation";
import { slowMoment, span, type Span } from "../time/playback";
import { DAY, MINUTE, timeOfDay, words } from "../ui/format";
import { fetchTrack } from "../vessels/track";
import { shapeOfZone, zones } from "../zones/zones";
import { titleOf, type Alert, type Severity } from "./alert";
import { alerts } from "./log";

const CORNERS: Record<Severity, number> = { critical: 8, warning: 3, info: 32 };
const AROUND_EPISODE = 10 * MINUTE;

/** From afar, the least grave would hide the rest. */
const showsInfo = computed(() => (sight.value?.resolution ?? Infinity) < 200);
const selectedAlert = computed(() => (inspected.value?.kind === "alert" ? inspected.value.alert : undefined));

/** Its episode as far as it has been seen, with some minutes on either side. */
export function spanOf({ start, end, raisedAt, evidence }: Alert): Span {
  const times = [start, end ?? raisedAt, ...evidence.positions.map(({ time }) => time)].map((time) => Date.parse(time));
  return { from: Math.min(...times) - AROUND_EPISODE, to: Math.max(...times) + AROUND_EPISODE };
}

export function openAlert(alert: Alert): void {
  inspect({ kind: "alert", alert });
  const places = alert.evidence.positions.map(({ lon, lat }) => project(lon, lat));
  if (alert.position) places.push(project(...alert.position));
  const zone = zones.value.filter(({ id }) => id === alert.zone).map(shapeOfZone);
  fitShapes([...places.map((place) => new Point(place)), ...zone], 12.5);
}

/** A marker for each listed alert that is open, and the evidence of the selected one. */
export function showAlertsOnChart(): void {
  const drawEvidence = addDrawing({ declutter: "evidence" });
  const drawMarkers = addDrawing();
  const tracks = signal<{ id: string; shapes: Geometry[] } | undefined>(undefined);
  keepLoaded(async (signal) => {
    const alert = selectedAlert.value;
    if (!alert) return;
    const found = await Promise.all(alert.vessels.map((mmsi) => fetchTrack(mmsi, spanOf(alert), signal)));
    tracks.value = {
      id: alert.id,
      shapes: found.flatMap(({ features }) => features.map(({ geometry }) => shapeOf(geometry))),
    };
  });
  effect(() => {
    const alert = selectedAlert.value;
    drawEvidence(alert ? evidence(alert, tracks.value?.id === alert.id ? tracks.value.shapes : []) : []);
  });
  effect(() => {
    const styles = new Map<Severity, Style>();
    const marked = alerts.value.filter(({ severity }) => severity !== "info" || showsInfo.value);
    drawMarkers(
      (isOn("alerts") ? marked : []).filter(isCurrent).flatMap((alert) => {
        if (!alert.position || alert.id === selectedAlert.value?.id) return [];
        const style = styles.get(alert.severity) ?? marker(alert.severity);
        styles.set(alert.severity, style);
        const target = { label: `${words(alert.severity)}: ${titleOf(alert)}`, open: () => openAlert(alert) };
        return [feature(new Point(project(...alert.position)), style, target)];
      }),
    );
  });
}

/** One that is still open has been seen only so far. */
function isCurrent(alert: Alert): boolean {
  if (!span.value) return alert.state === "open";
  const until = alert.end ? Date.parse(alert.end) : spanOf(alert).to + DAY;
  return Date.parse(alert.start) <= slowMoment.value && slowMoment.value <= until;
}

/** Beside the place, so that it does not cover the vessel. */
function marker(severity: Severity): Style {
  const { halo, [severity]: colour } = palette.value;
  return new Style({
    zIndex: severity === "critical" ? 1 : 0,
    image: new RegularShape({
      points: CORNERS[severity],
      radius: severity === "warning" ? 11 : 9,
      angle: severity === "critical" ? Math.PI / 8 : 0,
      displacement: [0, 21],
      fill: new Fill({ color: colour }),
      stroke: new Stroke({ color: halo, width: 1.5 }),
    }),
    text: new Text({
      text: severity === "info" ? "i" : "!",
      font: '800 11px "Inter Variable", sans-serif',
      offsetY: -20.5,
      fill: new Fill({ color: halo }),
    }),
  });
}

function evidence(alert: Alert, tracks: Geometry[]): Feature[] {
  const { ink, [alert.severity]: colour } = palette.value;
  const line = (index: number): Style =>
    new Style({ stroke: new Stroke({ color: colour, width: 2.5, lineDash: index % 2 ? [2, 6] : undefined }) });
  return [
    ...tracks.map((shape, index) => feature(shape, line(index))),
    ...alert.evidence.positions.map(({ role, mmsi, time, lon, lat }) => {
      const text = `${words(role)} ${timeOfDay(time)}`;
      const style = new Style({ image: dot(colour, 5), text: label(text, ink, -15) });
      return feature(new Point(project(lon, lat)), style, { label: `Evidence: ${text}${mmsi ? `, ${mmsi}` : ""}` });
    }),
  ];
}
