import { effect, signal } from "@preact/signals";
import type { FeatureCollection, Geometry } from "geojson";
import { getCenter } from "ol/extent";
import Point from "ol/geom/Point";
import { Fill, RegularShape, Stroke, Style } from "ol/style";
import { addDrawing, feature, label } from "../chart/drawing";
import { shapeOf } from "../chart/geo";
import { palette } from "../chart/palette";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { revision } from "../service/status";
import { inspect } from "../shell/navigation";
import { switchOf } from "./choices";

type Ports = FeatureCollection<Geometry, { name: string }>;

export function showPorts(): void {
  const draw = addDrawing({ declutter: "ports", minZoom: 5.5 });
  const on = switchOf("ports");
  const ports = signal<Ports["features"]>([]);
  keepLoaded(async (signal) => {
    dependOn(revision.value);
    ports.value = on.value ? (await get<Ports>("api/ports", {}, signal)).features : [];
  });
  effect(() => {
    const { faint, halo } = palette.value;
    const image = new RegularShape({
      points: 4,
      radius: 4.5,
      angle: Math.PI / 4,
      fill: new Fill({ color: halo }),
      stroke: new Stroke({ color: faint, width: 1.5 }),
    });
    draw(
      ports.value.map(({ geometry, properties }) =>
        feature(
          new Point(getCenter(shapeOf(geometry).getExtent())),
          new Style({ image, text: label(properties.name, faint, 15) }),
          {
            label: `Port: ${properties.name}`,
            open: () => inspect({ kind: "feature", title: properties.name, source: "Port", properties }),
          },
        ),
      ),
    );
  });
}
