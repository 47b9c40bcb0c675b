import { computed, effect } from "@preact/signals";
import type { FeatureCollection, MultiPolygon, Position } from "geojson";
import Feature from "ol/Feature";
import Polygon from "ol/geom/Polygon";
import VectorImageLayer from "ol/layer/VectorImage";
import VectorSource from "ol/source/Vector";
import { Fill, Stroke, Style } from "ol/style";
import { feature as decode } from "topojson-client";
import coarseUrl from "world-atlas/land-50m.json?url";
import fineUrl from "world-atlas/land-10m.json?url";
import { chart, sight } from "../chart/chart";
import { nearestCopy, project } from "../chart/geo";
import { palette } from "../chart/palette";
import { get } from "../service/http";
import { keepLoaded } from "../service/load";
import { switchOf } from "./choices";

type Topology = Parameters<typeof decode>[0];

/** Metres a pixel, below which the coarse coast shows its corners. */
const FINE_BELOW = 3_000;

export const landStyle = computed(
  () =>
    new Style({
      fill: new Fill({ color: palette.value.land }),
      stroke: new Stroke({ color: palette.value.shore, width: 0.8 }),
    }),
);

/** Natural Earth's land, as `world-atlas` has it. */
export function showCoast(): void {
  const layer = new VectorImageLayer({ imageRatio: 1.5, className: "coast" });
  const on = switchOf("coast");
  const url = computed(() => sight.value && (sight.value.resolution < FINE_BELOW ? fineUrl : coarseUrl));
  const sources = new Map<string, VectorSource>();
  chart.addLayer(layer);
  effect(() => layer.setStyle(landStyle.value));
  effect(() => layer.setVisible(on.value));
  keepLoaded(async (signal) => {
    const wanted = url.value;
    if (!wanted) return;
    const source = sources.get(wanted) ?? new VectorSource({ features: land(await get<Topology>(wanted, {}, signal)) });
    sources.set(wanted, source);
    layer.setSource(source);
  });
}

function land(topology: Topology): Feature[] {
  const collections = Object.values(topology.objects).map((object) => decode(topology, object));
  return (collections as FeatureCollection<MultiPolygon>[])
    .flatMap((collection) => collection.features)
    .flatMap(({ geometry }) => geometry.coordinates)
    .flatMap((polygon) => {
      const rings = polygon.map(flattened);
      const lons = rings[0]?.map(([lon = 0]) => lon) ?? [];
      const shifts = [
        0,
        ...(lons.some((lon) => lon > 180) ? [-360] : []),
        ...(lons.some((lon) => lon < -180) ? [360] : []),
      ];
      return shifts.map(
        (shift) =>
          new Feature(new Polygon(rings.map((ring) => ring.map(([lon = 0, lat = 0]) => project(lon + shift, lat))))),
      );
    });
}

/** The atlas's rings lie on a sphere: they run across 180°, and Antarctica's around the pole. */
function flattened(ring: Position[]): Position[] {
  const start = ring[0]?.[0] ?? 0;
  let [last, sum] = [start, 0];
  const unbroken = ring.map(([lon = 0, lat = 0]) => {
    last = nearestCopy(lon, last, 360);
    sum += last;
    return [last, lat];
  });
  if (Math.abs(last - start) > 180) unbroken.push([last, -89], [start, -89]);
  const middle = sum / ring.length;
  return unbroken.map(([lon = 0, lat = 0]) => [lon + nearestCopy(middle, 0, 360) - middle, lat]);
}
