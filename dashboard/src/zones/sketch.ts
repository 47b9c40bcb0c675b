import { effect } from "@preact/signals";
import type { MultiPolygon, Polygon } from "geojson";
import { getCenter } from "ol/extent";
import Feature from "ol/Feature";
import Circle from "ol/geom/Circle";
import type Geometry from "ol/geom/Geometry";
import MultiPoint from "ol/geom/MultiPoint";
import SimpleGeometry from "ol/geom/SimpleGeometry";
import Draw from "ol/interaction/Draw";
import Modify from "ol/interaction/Modify";
import VectorLayer from "ol/layer/Vector";
import VectorSource from "ol/source/Vector";
import { Style } from "ol/style";
import { chart } from "../chart/chart";
import { dot, plainStyle } from "../chart/drawing";
import { geoJson, nearestCopy, project, shapeOf, stretchAt, unproject } from "../chart/geo";
import { palette } from "../chart/palette";
import { draft, drawingTool, edit, shownDraft } from "./draft";
import type { Zone } from "./zones";

/** Lets the pointer draw a new zone, and drag the corners of the one in the form. */
export function showSketch(): void {
  const source = new VectorSource();
  const layer = new VectorLayer({ source });
  chart.addLayer(layer);
  effect(() => {
    const handles = new Style({
      image: dot(palette.value.accent, 4),
      geometry: (zone) => handlesOf(zone.getGeometry() as Geometry),
    });
    layer.setStyle([plainStyle(palette.value.accent, 2), handles]);
  });
  effect(() => {
    if (!drawingTool.value) return;
    const drawing = new Draw({ type: drawingTool.value, style: plainStyle(palette.value.accent, 2), stopClick: true });
    drawing.on("drawend", ({ feature }) => {
      const shape = feature.getGeometry();
      if (shape) edit(zoneWith(shape, { name: "", noEntry: true }));
      drawingTool.value = undefined;
    });
    chart.addInteraction(drawing);
    return () => void chart.removeInteraction(drawing);
  });
  effect(() => {
    const zone = shownDraft.value;
    source.clear();
    if (!zone) return;
    const shape = editableShape(zone);
    source.addFeature(new Feature(shape));
    const dragging = new Modify({ source });
    dragging.on("modifyend", () => {
      // The interaction is replaced with the draft, and has to finish first.
      setTimeout(() => (draft.value = { ...zone, ...zoneWith(shape, zone.properties) }));
    });
    chart.addInteraction(dragging);
    return () => void chart.removeInteraction(dragging);
  });
}

function handlesOf(shape: Geometry): MultiPoint {
  const corners =
    shape instanceof SimpleGeometry && !(shape instanceof Circle)
      ? shape.getFlatCoordinates()
      : getCenter(shape.getExtent());
  return new MultiPoint(corners, "XY");
}

function editableShape({ geometry, properties }: Zone): Geometry {
  if (geometry.type !== "Point") return shapeOf(geometry);
  const [lon = 0, lat = 0] = geometry.coordinates;
  const centre = project(lon, lat);
  return new Circle(centre, (properties.radiusMetres ?? 0) * stretchAt(centre[1]));
}

export function zoneWith(shape: Geometry, properties: Zone["properties"]): Zone {
  const [x = 0, y = 0] = getCenter(shape.getExtent());
  if (shape instanceof Circle) {
    const coordinates = unproject([x, y]).map((degrees) => Number(degrees.toFixed(6)));
    const radiusMetres = Math.max(1, Math.round(shape.getRadius() / stretchAt(y)));
    return { geometry: { type: "Point", coordinates }, properties: { ...properties, radiusMetres } };
  }
  const atHome = shape.clone();
  atHome.translate(nearestCopy(x, 0) - x, 0);
  return { geometry: geoJson.writeGeometryObject(atHome, { decimals: 6 }) as Polygon | MultiPolygon, properties };
}
