import { useSignal } from "@preact/signals";
import type { Polygon, Position } from "geojson";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Field } from "../ui/controls";
import { draft } from "./draft";
import type { Zone } from "./zones";

const MOST_CORNERS = 200;

/** The zone's shape as numbers, for exact values and for the keyboard. */
export function ShapeFields({ zone }: { zone: Zone }): VNode {
  const { geometry, properties } = zone;
  const reshape = (coordinates: Position | Position[][]): void => {
    draft.value = { ...zone, geometry: { ...geometry, coordinates } as Zone["geometry"] };
  };
  if (geometry.type === "Point") {
    const resize = (text: string): void => {
      draft.value = { ...zone, properties: { ...properties, radiusMetres: text ? Number(text) : undefined } };
    };
    return (
      <div class="pair">
        <Places
          label="Centre (lat, lon)"
          places={[geometry.coordinates]}
          least={1}
          onChange={([centre = []]) => reshape(centre)}
        />
        <Field
          label="Radius (m)"
          type="number"
          min={1}
          step="any"
          required
          value={String(properties.radiusMetres ?? "")}
          onChange={resize}
        />
      </div>
    );
  }
  const [shell = [], ...holes] = geometry.type === "Polygon" ? geometry.coordinates : ([] as Polygon["coordinates"]);
  if (shell.length === 0 || shell.length > MOST_CORNERS) return <p class="hint">Drag its corners on the map.</p>;
  return (
    <Places
      label="Corners (lat, lon)"
      places={shell.slice(0, -1)}
      least={3}
      onChange={(corners) => reshape([[...corners, ...corners.slice(0, 1)], ...holes])}
    />
  );
}

interface PlacesProps {
  label: string;
  places: Position[];
  /** With 1 it takes a single place. */
  least: number;
  onChange: (places: Position[]) => void;
}

/** Keeps text that is not yet right, and then holds back its form. */
function Places({ label, places, least, onChange }: PlacesProps): VNode {
  const given = written(places);
  const typed = useSignal({ text: given, standsFor: given });
  const text = typed.value.standsFor === given ? typed.value.text : given;
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const demand =
      least === 1 ? "a latitude and a longitude" : `${least} or more lines, each a latitude and a longitude`;
    const input = box.current?.querySelector<HTMLInputElement>("input, textarea");
    input?.setCustomValidity(parsed(text, least) ? "" : `Give ${demand}, such as 54.18, 7.89.`);
  }, [text]);
  const change = (fresh: string): void => {
    const found = parsed(fresh, least);
    typed.value = { text: fresh, standsFor: found ? written(found) : given };
    if (found) onChange(found);
  };
  return (
    <div ref={box}>
      <Field label={label} rows={least === 1 ? undefined : 4} value={text} onChange={change} />
    </div>
  );
}

function written(places: Position[]): string {
  return places.map(([lon = 0, lat = 0]) => `${lat}, ${lon}`).join("\n");
}

function parsed(text: string, least: number): Position[] | undefined {
  const lines = text.split("\n").filter((line) => line.trim());
  const places = lines.flatMap((line) => {
    const [, lat, lon] = /^\s*([-+]?[\d.]+)[\s,;]+([-+]?[\d.]+)\s*$/.exec(line)?.map(Number) ?? [];
    return lat !== undefined && lon !== undefined && Math.abs(lat) <= 90 && Math.abs(lon) <= 360 ? [[lon, lat]] : [];
  });
  return places.length === lines.length && places.length >= least ? places : undefined;
}
