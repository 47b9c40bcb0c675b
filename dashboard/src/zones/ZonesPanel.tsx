import { useSignal } from "@preact/signals";
import { CircleIcon, Pentagon } from "lucide-preact";
import { getCenter, getHeight } from "ol/extent";
import Circle from "ol/geom/Circle";
import { fromCircle } from "ol/geom/Polygon";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { fitShapes, view } from "../chart/chart";
import { may } from "../service/session";
import { inspect, inspected } from "../shell/navigation";
import { Button, Field, usePages } from "../ui/controls";
import { count } from "../ui/format";
import { draft, drawingTool, edit } from "./draft";
import { zoneWith } from "./sketch";
import { ZoneForm } from "./ZoneForm";
import { rulesOf, shapeOfZone, zones, type Zone } from "./zones";

const INSTRUCTIONS = {
  Polygon: "Click each corner on the map, and the first one again to finish.",
  Circle: "Click the centre on the map, and then a point of the edge.",
};

export function ZonesPanel(): VNode {
  useEffect(
    () => () => {
      drawingTool.value = undefined;
    },
    [],
  );
  if (draft.value) return <ZoneForm key={draft.value.id} zone={draft.value} />;
  if (!may("operator")) return <ZoneList />;
  const tool = drawingTool.value;
  const toggle = (shape: NonNullable<typeof tool>) => (): void => {
    drawingTool.value = tool === shape ? undefined : shape;
  };
  return (
    <>
      <section class="stack">
        <div class="pair">
          <Button label="Draw a polygon" icon={Pentagon} pressed={tool === "Polygon"} onClick={toggle("Polygon")} />
          <Button label="Draw a circle" icon={CircleIcon} pressed={tool === "Circle"} onClick={toggle("Circle")} />
        </div>
        {tool && (
          <div class="note stack tight" role="status">
            <p>{INSTRUCTIONS[tool]}</p>
            <Button label="Type coordinates instead" onClick={draftAtCentre} />
          </div>
        )}
      </section>
      <ZoneList />
    </>
  );
}

function draftAtCentre(): void {
  const extent = view.calculateExtent();
  const circle = new Circle(getCenter(extent), getHeight(extent) / 6);
  const shape = drawingTool.value === "Circle" ? circle : fromCircle(circle, 4, Math.PI / 4);
  edit(zoneWith(shape, { name: "", noEntry: true }));
  drawingTool.value = undefined;
}

function ZoneList(): VNode {
  const pages = usePages(100);
  const wanted = useSignal("");
  const found = zones.value
    .filter(({ properties }) => properties.name.toLowerCase().includes(wanted.value.toLowerCase()))
    .sort((a, b) => a.properties.name.localeCompare(b.properties.name));
  const selected = inspected.value?.kind === "zone" ? inspected.value.id : undefined;
  const open = (zone: Zone): void => {
    inspect({ kind: "zone", id: zone.id ?? "" });
    fitShapes([shapeOfZone(zone)], 12);
  };
  return (
    <div class="scroll">
      {zones.value.length > 20 && (
        <section>
          <Field label="Find a zone" value={wanted.value} onChange={(text) => (wanted.value = text)} />
        </section>
      )}
      <div class="list-heading">
        <h3>{count(found.length, "zone")}</h3>
      </div>
      <ul class="rows" aria-label="Zones">
        {found.slice(0, pages.size.value).map((zone) => (
          <li key={zone.id}>
            <button class="row" aria-current={zone.id === selected} onClick={() => open(zone)}>
              {zone.geometry.type === "Point" ? (
                <CircleIcon size={16} aria-hidden />
              ) : (
                <Pentagon size={16} aria-hidden />
              )}
              <span class="row-text">
                <strong>{zone.properties.name}</strong>
                <small>{rulesOf(zone)}</small>
              </span>
            </button>
          </li>
        ))}
      </ul>
      {pages.more(found.length)}
      {zones.value.length === 0 && (
        <p class="empty">
          Draw one, or load a file with <code>pelorus import zones FILE</code>.
        </p>
      )}
    </div>
  );
}
