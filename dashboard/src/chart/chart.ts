import { batch, signal } from "@preact/signals";
import ScaleLine from "ol/control/ScaleLine";
import { boundingExtent, containsExtent, getCenter, getWidth, isEmpty, type Extent } from "ol/extent";
import type Geometry from "ol/geom/Geometry";
import { defaults as interactions } from "ol/interaction/defaults";
import OlMap from "ol/Map";
import View from "ol/View";
import { boxOf, nearestCopy, project, unproject, WORLD, type Box, type Pair } from "./geo";

const PLACE_IN_ADDRESS = /^#([\d.]+)\/(-?[\d.]+)\/(-?[\d.]+)$/;

export const view = new View({ center: project(10, 35), zoom: 2, maxZoom: 19, enableRotation: false });

export const chart = new OlMap({
  view,
  controls: [new ScaleLine({ units: "nautical" })],
  interactions: interactions({ onFocusOnly: false }),
});

/** Where the view last came to rest. */
export const sight = signal<{ extent: Extent; resolution: number } | undefined>(undefined);
/** The view with a margin. It stays while the view moves within it. */
export const watchedBox = signal<Box | undefined>(undefined);
let watched: Extent | undefined;

chart.on("moveend", settle);
// OpenLayers tells of the first view only after a second frame, which nothing may ask for.
chart.once("postrender", settle);

function settle(): void {
  const [x = 0, y = 0] = view.getCenter() ?? [];
  if (Math.abs(x) > WORLD / 2) {
    view.setCenter([nearestCopy(x, 0), y]);
    return;
  }
  const extent = view.calculateExtent();
  const [lon, lat] = unproject([x, y]);
  history.replaceState(history.state, "", `#${(view.getZoom() ?? 0).toFixed(2)}/${lat.toFixed(5)}/${lon.toFixed(5)}`);
  batch(() => {
    sight.value = { extent, resolution: view.getResolution() ?? 1 };
    if (!watched || !containsExtent(watched, extent) || getWidth(watched) > 6 * getWidth(extent)) {
      watched = grown(extent, 0.35);
      watchedBox.value = boxOf(watched);
    }
  });
}

function grown([left = 0, bottom = 0, right = 0, top = 0]: Extent, share: number): Extent {
  const [across, up] = [(right - left) * share, (top - bottom) * share];
  return [left - across, bottom - up, right + across, top + up];
}

/** Goes to the `#zoom/lat/lon` of the page's address; false where it has none. */
export function followAddress(): boolean {
  const [zoom = NaN, lat = NaN, lon = NaN] = PLACE_IN_ADDRESS.exec(location.hash)?.slice(1).map(Number) ?? [];
  if (!Number.isFinite(zoom + lat + lon)) return false;
  view.setZoom(zoom);
  view.setCenter(project(lon, lat));
  return true;
}

/** Brings an extent into view, once any panel that is opening has taken its room. */
export function fit(extent: Extent, { maxZoom = 13, padded = true } = {}): void {
  if (isEmpty(extent)) return;
  requestAnimationFrame(() => {
    chart.updateSize();
    const near = sight.peek() && containsExtent(grown(view.calculateExtent(), 2), extent);
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    view.fit(extent, { maxZoom, padding: padded ? padding() : undefined, duration: near && !calm ? 350 : 0 });
  });
}

/** Clear of what floats over the chart: top, right, bottom and left. */
function padding(): number[] {
  const legend = document.querySelector(".legend[open]")?.clientWidth ?? 0;
  return [56, 64, 104, Math.min(legend + 40, (chart.getSize()?.[0] ?? 0) / 2)];
}

export function goTo(place: Pair): void {
  fit(boundingExtent([place]), { maxZoom: Math.max(11, view.getZoom() ?? 0) });
}

/** Takes the short way round, for shapes on both sides of 180°. */
export function fitShapes(shapes: Geometry[], maxZoom?: number): void {
  const parts = shapes.flatMap(partsOf).filter((extent) => !isEmpty(extent));
  const [anchor = 0] = getCenter(parts[0] ?? []);
  const corners = parts.flatMap(([left = 0, bottom = 0, right = 0, top = 0]) => {
    const shift = nearestCopy((left + right) / 2, anchor) - (left + right) / 2;
    return [
      [left + shift, bottom],
      [right + shift, top],
    ];
  });
  fit(boundingExtent(corners), { maxZoom });
}

function partsOf(shape: Geometry): Extent[] {
  const several = shape as Partial<Record<"getPolygons" | "getLineStrings", () => Geometry[]>>;
  return (several.getPolygons?.() ?? several.getLineStrings?.() ?? [shape]).map((part) => part.getExtent());
}
