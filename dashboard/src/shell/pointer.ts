import { signal } from "@preact/signals";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import { chart } from "../chart/chart";
import type { Target } from "../chart/drawing";
import { unproject, type Pair } from "../chart/geo";
import { typeName } from "../vessels/kinds";
import { vesselNear } from "../vessels/layer";
import { nameOf } from "../vessels/vessel";
import { drawingTool, shownDraft } from "../zones/draft";
import { closeInspector, inspect } from "./navigation";

export const pointedPlace = signal<Pair | undefined>(undefined);
export const tooltip = signal<{ label: string; pixel: number[] } | undefined>(undefined);

export function followPointer(): void {
  const viewport = chart.getViewport() ?? document.body;
  chart.on("pointermove", (event) => {
    const target = event.dragging ? undefined : targetOf(event);
    pointedPlace.value = unproject(event.coordinate);
    tooltip.value = target && { label: target.label, pixel: event.pixel };
    viewport.style.cursor = drawingTool.value ? "crosshair" : target?.open ? "pointer" : "";
  });
  viewport.addEventListener("pointerleave", () => {
    pointedPlace.value = undefined;
    tooltip.value = undefined;
  });
  chart.on("movestart", () => {
    tooltip.value = undefined;
  });
  chart.on("click", (event) => (targetOf(event)?.open ?? closeInspector)());
}

/** A vessel wins over lines and areas. Nothing answers while a zone is being shaped. */
function targetOf({ coordinate, pixel }: MapBrowserEvent): Target | undefined {
  if (drawingTool.value ?? shownDraft.value) return undefined;
  const drawn = chart.forEachFeatureAtPixel(pixel, (feature) => feature.get("target") as Target | undefined, {
    hitTolerance: 3,
    layerFilter: (layer) => layer.get("answersPointer") === true,
  });
  const vessel = drawn?.onTop ? undefined : vesselNear(coordinate);
  if (!vessel) return drawn;
  const { particulars, speed } = vessel;
  return {
    label: [
      nameOf(particulars),
      typeName(particulars.shipType),
      ...(speed === undefined ? [] : [`${speed.toFixed(1)} kn`]),
    ].join(" · "),
    open: () => inspect({ kind: "vessel", mmsi: particulars.mmsi }),
  };
}
