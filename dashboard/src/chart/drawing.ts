import Feature from "ol/Feature";
import type Geometry from "ol/geom/Geometry";
import VectorLayer, { type Options } from "ol/layer/Vector";
import VectorSource from "ol/source/Vector";
import { Circle, Fill, Stroke, Style, Text } from "ol/style";
import { chart } from "./chart";
import { LABEL_FONT, palette, translucent } from "./palette";

/** How a feature answers the pointer. */
export interface Target {
  label: string;
  open?: () => void;
  /** It is a point that covers a vessel at the same place. */
  onTop?: boolean;
}

export function feature(shape: Geometry, style?: Style | Style[], target?: Target): Feature {
  const made = new Feature({ geometry: shape, target });
  made.setStyle(style);
  return made;
}

/** Puts a layer on top of the chart, and returns what replaces its features. */
export function addDrawing(options: Options = {}): (features: Feature[]) => void {
  const source = new VectorSource();
  chart.addLayer(new VectorLayer({ source, properties: { answersPointer: true }, ...options }));
  return (features) => {
    if (features.length === 0 && source.isEmpty()) return;
    source.clear(true);
    source.addFeatures(features);
  };
}

export function label(text: string, colour: string, offsetY = 0): Text {
  return new Text({
    text,
    font: LABEL_FONT,
    offsetY,
    overflow: true,
    fill: new Fill({ color: colour }),
    stroke: new Stroke({ color: palette.value.halo, width: 3 }),
  });
}

export function dot(colour: string, radius: number): Circle {
  return new Circle({
    radius,
    fill: new Fill({ color: colour }),
    stroke: new Stroke({ color: palette.value.halo, width: 1.5 }),
    declutterMode: "none",
  });
}

export function speck(colour: string, opacity: number): Circle {
  return new Circle({ radius: 2.5, fill: new Fill({ color: translucent(colour, opacity) }) });
}

/** For points, lines and areas alike. */
export function plainStyle(colour: string, width = 1.5, opacity = 1): Style {
  const image = dot(colour, 4 + width);
  image.setOpacity(opacity);
  return new Style({
    image,
    stroke: new Stroke({ color: translucent(colour, opacity), width }),
    fill: new Fill({ color: translucent(colour, 0.14 * opacity) }),
  });
}
