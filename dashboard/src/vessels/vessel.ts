import type { Feature, Point } from "geojson";
import { project } from "../chart/geo";
import { kindOf, type Kind } from "./kinds";

export interface Particulars {
  mmsi: string;
  name?: string;
  flag?: string;
  shipType?: number;
  length?: number;
  beam?: number;
  toBow?: number;
  toPort?: number;
}

interface Motion {
  speed?: number;
  course?: number;
  heading?: number;
}

export interface Report extends Particulars, Motion {
  time?: string;
  status?: number;
  callSign?: string;
  imo?: string;
  aisClass?: string;
  draught?: number;
  destination?: string;
  eta?: string;
  simulated?: boolean;
}

export type VesselFeature = Feature<Point | null, Report>;

/** A vessel at a place of the chart. */
export interface Vessel extends Motion {
  particulars: Particulars;
  kind: Kind;
  x: number;
  y: number;
  heardAt: number;
}

/** Undefined for one that has given no position. */
export function vesselOf({ geometry, properties }: VesselFeature): Vessel | undefined {
  if (!geometry) return undefined;
  const [lon = 0, lat = 0] = geometry.coordinates;
  const [x, y] = project(lon, lat);
  const { speed, course, heading, shipType, time = "" } = properties;
  return { particulars: properties, kind: kindOf(shipType), x, y, heardAt: Date.parse(time), speed, course, heading };
}

export const nameOf = ({ name, mmsi }: Particulars): string => name ?? mmsi;

/** Where its bow points, in degrees. The course of a vessel that lies still is noise. */
export function bearingOf({ heading, course, speed = 0 }: Vessel): number | undefined {
  return heading ?? (speed >= 0.5 ? course : undefined);
}
