import { effect, signal } from "@preact/signals";
import type { MultiPolygon, Point, Polygon } from "geojson";
import type Geometry from "ol/geom/Geometry";
import { circular } from "ol/geom/Polygon";
import { Fill, Stroke, Style } from "ol/style";
import { addDrawing, feature, label } from "../chart/drawing";
import { shapeOf } from "../chart/geo";
import { palette, translucent } from "../chart/palette";
import { isOn } from "../layers/choices";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { revision } from "../service/status";
import { inspect } from "../shell/navigation";
import { editedZoneId } from "./draft";
import { seaOf, seaStates } from "./seaState";

export interface ZoneProperties extends Record<string, unknown> {
  name: string;
  noEntry?: boolean;
  protected?: boolean;
  maxSpeedKnots?: number;
  maxWaveHeightMetres?: number;
  maxDwell?: string | number;
  bannedTypes?: (string | number)[];
  exempt?: (string | number)[];
  validFrom?: string;
  validTo?: string;
  radiusMetres?: number;
}

export interface Zone {
  id?: string;
  geometry: Point | Polygon | MultiPolygon;
  properties: ZoneProperties;
}

/** In the chart's units a pixel. */
const NAMES_BELOW = 250;

export const zones = signal<Zone[]>([]);

export function shapeOfZone({ geometry, properties }: Zone): Geometry {
  if (geometry.type !== "Point") return shapeOf(geometry);
  return circular(geometry.coordinates, properties.radiusMetres ?? 0, 64).transform("EPSG:4326", "EPSG:3857");
}

/** Its rules, in a few words. */
export function rulesOf({ properties: rules }: Zone): string {
  const parts = [
    rules.noEntry && "No entry",
    rules.maxSpeedKnots !== undefined && `At most ${rules.maxSpeedKnots} kn`,
    rules.maxDwell !== undefined && `Stay at most ${dwellOf(rules)}`,
    rules.bannedTypes?.length && `No ${rules.bannedTypes.join(", ")}`,
    rules.maxWaveHeightMetres !== undefined && `Waves at most ${rules.maxWaveHeightMetres} m`,
    rules.protected && "Protected",
    (rules.validFrom ?? rules.validTo) && "For a period",
  ];
  return parts.filter(Boolean).join(" · ") || "Records visits only";
}

export function dwellOf({ maxDwell = "" }: ZoneProperties): string {
  return typeof maxDwell === "number" ? `${maxDwell}s` : maxDwell;
}

export function showZones(): void {
  const draw = addDrawing({ declutter: "zones" });
  keepLoaded(async (signal) => {
    dependOn(revision.value);
    zones.value = (await get<{ features: Zone[] }>("api/zones", {}, signal)).features;
  });
  effect(() => {
    draw(
      (isOn("zones") ? zones.value : [])
        .filter(({ id }) => id !== editedZoneId.value)
        .map((zone) => {
          const { name } = zone.properties;
          const sea = seaStates.value.get(zone.id ?? "")?.state;
          const noEntry = sea === "closed" || zone.properties.noEntry;
          const colour = palette.value[sea === "closed" ? "critical" : "zone"];
          const warning = sea === "open" ? undefined : seaOf(zone.id);
          const area = new Style({
            stroke: new Stroke({ color: colour, width: 1.5, lineDash: noEntry ? undefined : [6, 4] }),
            fill: new Fill({ color: translucent(colour, noEntry ? 0.14 : 0.06) }),
          });
          const named = [area, new Style({ text: label(warning ? `${name}\n${warning}` : name, colour) })];
          const open = (): void => inspect({ kind: "zone", id: zone.id ?? "" });
          const shown = feature(shapeOfZone(zone), undefined, { label: `${name}: ${warning ?? rulesOf(zone)}`, open });
          shown.setStyle((_, resolution) => (resolution < NAMES_BELOW * (warning ? 4 : 1) ? named : area));
          return shown;
        }),
    );
  });
}
