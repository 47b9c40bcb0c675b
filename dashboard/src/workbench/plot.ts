import { isEmpty } from "ol/extent";
import WKT from "ol/format/WKT";
import type Geometry from "ol/geom/Geometry";
import LineString from "ol/geom/LineString";
import { geoJson } from "../chart/geo";
import { dataClock } from "../service/status";
import type { Span } from "../time/playback";
import type { Table } from "./ask";
import { isNumber, XSD, type Term } from "./terms";

/** A geometry of a result, with its row. */
export interface Mark {
  row: number;
  shape: Geometry;
  during: Span | undefined;
  label: string;
  properties: () => Record<string, string | undefined>;
}

export interface Plot {
  marks: Mark[];
  /** Geometries in a form or a reference system that the chart cannot draw. */
  undrawn: number;
  cut: boolean;
}

const GEOMETRY_TYPES = /#(wktLiteral|geoJSONLiteral|gmlLiteral|kmlLiteral|WKT|GML)$/;
const PERIOD = "http://strdf.di.uoa.gr/ontology#period";
const wkt = new WKT();

export const isGeometry = (term: Term | undefined): boolean => GEOMETRY_TYPES.test(term?.datatype ?? "");

export function plot({ variables, rows, cut }: Table): Plot {
  let undrawn = 0;
  const marks = rows.flatMap((cells, row) => {
    const terms = cells.filter((term) => term !== undefined);
    const others = terms.filter((term) => !isGeometry(term));
    const label = (others.find(({ kind, datatype }) => kind === "literal" && !datatype) ?? others[0])?.value;
    const properties = (): Record<string, string | undefined> =>
      Object.fromEntries(
        variables.flatMap((name, index) => (isGeometry(cells[index]) ? [] : [[name, cells[index]?.value]])),
      );
    return terms.filter(isGeometry).flatMap((term) => {
      const shape = shapeOfLiteral(term);
      if (!shape) undrawn++;
      if (!shape || isEmpty(shape.getExtent())) return [];
      return [
        { row, shape, during: timeOfLine(shape) ?? timeOfRow(others), label: label ?? `Row ${row + 1}`, properties },
      ];
    });
  });
  return { marks, undrawn, cut };
}

function shapeOfLiteral({ value, datatype = "" }: Term): Geometry | undefined {
  try {
    if (datatype.endsWith("geoJSONLiteral")) return geoJson.readGeometry(value) ?? undefined;
    const [, before, text = "", after] = /^\s*(?:<([^>]*)>)?([^;]*)(?:;(.*))?$/s.exec(value) ?? [];
    const system = /(CRS84|\d+)>?\s*$/.exec(before ?? after ?? "CRS84")?.[1];
    const shape = wkt.readGeometry(text);
    if (system === "3857") return shape;
    if (system === "4326") shape.applyTransform(swapAxes);
    return system === "4326" || system === "CRS84" ? shape.transform("EPSG:4326", "EPSG:3857") : undefined;
  } catch {
    return undefined;
  }
}

function swapAxes(input: number[], output = input, _dimension = 2, stride = _dimension): number[] {
  for (let at = 0; at < input.length; at += stride) [output[at], output[at + 1]] = [input[at + 1] ?? 0, input[at] ?? 0];
  return output;
}

/** The measure of a trajectory's line is its time, in seconds since 1970. */
function timeOfLine(shape: Geometry): Span | undefined {
  if (!(shape instanceof LineString) || shape.getLayout() !== "XYM") return undefined;
  const [first = 0, last = 0] = [shape.getFirstCoordinate()[2], shape.getLastCoordinate()[2]];
  return first > 1e8 && last < 1e10 && first <= last ? { from: first * 1_000, to: last * 1_000 } : undefined;
}

/** From the first to the last of its instants and periods. */
function timeOfRow(terms: Term[]): Span | undefined {
  const times = terms
    .filter((term) => !isNumber(term))
    .flatMap(({ value, datatype = "" }) => {
      if (datatype === PERIOD) return value.slice(1, -1).split(",");
      return datatype.startsWith(`${XSD}dateTime`) ? [value] : [];
    })
    .map((text) => instant(text.trim()))
    .filter((time) => time >= 0);
  return times.length ? { from: Math.min(...times), to: Math.max(...times) } : undefined;
}

function instant(text: string): number {
  if (text === "UC" || text === "NOW") return dataClock.peek() ?? Date.now();
  return Date.parse(/(Z|[-+]\d\d:\d\d)$/.test(text) ? text : `${text}Z`);
}

export function timeSpanOf(marks: Mark[]): Span | undefined {
  const whole = marks.reduce(
    ({ from, to }, { during }) => ({ from: Math.min(from, during?.from ?? from), to: Math.max(to, during?.to ?? to) }),
    { from: Infinity, to: -Infinity },
  );
  return whole.from < whole.to ? whole : undefined;
}
