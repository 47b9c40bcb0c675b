import type { Geometry as GeoJsonGeometry } from "geojson";
import type { Extent } from "ol/extent";
import GeoJSON from "ol/format/GeoJSON";
import type Geometry from "ol/geom/Geometry";
import GeometryCollection from "ol/geom/GeometryCollection";
import { fromLonLat, toLonLat } from "ol/proj";

/** West, south, east and north in degrees. A west greater than the east spans 180°. */
export type Box = [number, number, number, number];
export type Pair = [number, number];

/** The width of the world in the chart's units, those of Web Mercator. */
export const WORLD = 2 * Math.PI * 6_378_137;

export const geoJson = new GeoJSON({ featureProjection: "EPSG:3857" });

export const project = (lon: number, lat: number): Pair => fromLonLat([lon, lat]) as Pair;
export const unproject = (place: number[]): Pair => toLonLat(place) as Pair;
export const shapeOf = (geometry: GeoJsonGeometry): Geometry =>
  geoJson.readGeometry(geometry) ?? new GeometryCollection([]);

/** The chart's units to a metre, at a northing. */
export const stretchAt = (y: number): number => Math.cosh((2 * Math.PI * y) / WORLD);

/** The copy of `x` that is nearest to another, where all repeat after a period. */
export const nearestCopy = (x: number, other: number, period = WORLD): number =>
  x + period * Math.round((other - x) / period);

export function boxOf(extent: Extent): Box {
  const [left = 0, bottom = 0, right = 0, top = 0] = extent;
  const [west, south] = unproject([left, bottom]);
  const [east, north] = unproject([right, top]);
  const whole = right - left >= WORLD * 0.999;
  const box = [whole ? -180 : west, south < -85 ? -90 : south, whole ? 180 : east, north > 85 ? 90 : north];
  return box.map((degrees) => Number(degrees.toFixed(6))) as Box;
}

export function extentOf([west, south, east, north]: Box): Extent {
  return [...project(west, south), ...project(east < west ? east + 360 : east, north)];
}

/** Around all but the outlying few. */
export function extentOfMost(places: Pair[]): Extent {
  const rank = (values: number[], share: number): number =>
    values.sort((a, b) => a - b)[Math.floor(share * values.length)] ?? 0;
  const middle = rank(
    places.map(([x]) => x),
    0.5,
  );
  const xs = places.map(([x]) => nearestCopy(x, middle));
  const ys = places.map(([, y]) => y);
  return [rank(xs, 0.01), rank(ys, 0.01), rank(xs, 0.99), rank(ys, 0.99)];
}
