import { computed, effect, signal } from "@preact/signals";
import type Feature from "ol/Feature";
import LineString from "ol/geom/LineString";
import { Style } from "ol/style";
import { array, boolean, object, string, type InferOutput } from "valibot";
import { addDrawing, feature, plainStyle, speck } from "../chart/drawing";
import { palette, seriesColour } from "../chart/palette";
import { messageOf } from "../service/http";
import { dependOn } from "../service/load";
import { reconnections } from "../service/status";
import { inspect } from "../shell/navigation";
import { suggestedSpan, slowMoment, span } from "../time/playback";
import { remembered } from "../ui/remembered";
import { ask } from "../workbench/ask";
import { plot, timeSpanOf, type Mark, type Plot } from "../workbench/plot";
import { resultPlot } from "../workbench/session";
import { isOn } from "./choices";

export const queryLayersSchema = array(object({ title: string(), query: string(), visible: boolean() }));
export type QueryLayer = InferOutput<typeof queryLayersSchema>[number];

/** Empty while the query runs. */
interface Outcome {
  plot?: Plot;
  failure?: string;
}

/** In a playback, a mark stays strong for this share of the span after its time. */
const AFTERGLOW = 0.04;
/** Among more points, their rims would cover each other. */
const CROWD = 300;

export const queryLayers = remembered("queries", queryLayersSchema, [], true);
/** By the text of the query. */
export const outcomes = signal(new Map<string, Outcome>());

const plots = computed(() => [
  ...queryLayers.value.flatMap(({ title, query, visible }, index) => {
    const found = outcomes.value.get(query)?.plot;
    return visible && found ? [{ title, plot: found, colour: seriesColour(index + 1) }] : [];
  }),
  ...(resultPlot.value && isOn("result")
    ? [{ title: "Query result", plot: resultPlot.value, colour: seriesColour(0) }]
    : []),
]);

/** For a query that has just been answered. */
export function adoptPlot(query: string, found: Plot): void {
  outcomes.value = new Map(outcomes.value).set(query, { plot: found });
}

export function runLayer(query: string): void {
  const running: Outcome = { plot: outcomes.peek().get(query)?.plot };
  const record = (outcome: Outcome): void => {
    outcomes.value = new Map(outcomes.peek()).set(query, outcome);
  };
  const finish = (outcome: Outcome): void => {
    if (outcomes.peek().get(query) === running) record(outcome);
  };
  record(running);
  ask(query).then(
    (table) => finish({ plot: plot(table) }),
    (failure: unknown) => finish({ failure: messageOf(failure) }),
  );
}

/** The queries that are kept as layers, and the workbench's result. */
export function showQueryLayers(): void {
  const draw = addDrawing();
  effect(() => {
    dependOn(reconnections.value);
    outcomes.value = new Map([...outcomes.peek()].filter(([, outcome]) => !outcome.failure));
  });
  effect(() => {
    const waiting = queryLayers.value.find(({ query, visible }) => visible && !outcomes.value.has(query));
    if (waiting) runLayer(waiting.query);
  });
  effect(() => {
    suggestedSpan.value = timeSpanOf(plots.value.flatMap(({ plot }) => plot.marks));
  });
  effect(() => {
    dependOn(palette.value);
    const drawn = plots.value.flatMap(({ title, plot, colour }) => {
      const looks = { strong: plainStyle(colour, 2), past: plainStyle(colour, 1, 0.3) };
      if (plot.marks.length > CROWD) {
        looks.strong.setImage(speck(colour, 0.7));
        looks.past.setImage(speck(colour, 0.2));
      }
      return plot.marks.map((mark) => ({ mark, looks, shown: markFeature(mark, title) }));
    });
    draw(drawn.map(({ shown }) => shown));
    return effect(() => {
      for (const { mark, looks, shown } of drawn) {
        const style = styleNow(mark, looks.strong, looks.past);
        if (shown.getStyle() !== style) shown.setStyle(style);
      }
    });
  });
}

function markFeature(mark: Mark, source: string): Feature {
  const open = (): void => inspect({ kind: "feature", title: mark.label, source, properties: mark.properties() });
  return feature(mark.shape, undefined, { label: mark.label, open, onTop: mark.shape.getType() === "Point" });
}

const HIDDEN = new Style();

/** What is yet to come is hidden, what is over is faint, and a line with times is drawn as far as it has got. */
function styleNow({ during, shape }: Mark, strong: Style, past: Style): Style {
  if (!span.value || !during) return strong;
  const now = slowMoment.value;
  if (now < during.from) return HIDDEN;
  if (now > during.to + AFTERGLOW * (span.value.to - span.value.from)) return past;
  if (!(shape instanceof LineString) || shape.getLayout() !== "XYM") return strong;
  const reached = shape.getCoordinates().filter(([, , seconds = 0]) => seconds * 1_000 < now);
  const growing = strong.clone();
  growing.setGeometry(new LineString([...reached, shape.getCoordinateAtM(now / 1_000, true) ?? []], "XYM"));
  return growing;
}
