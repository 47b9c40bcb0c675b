import { batch } from "@preact/signals";
import * as v from "valibot";
import { fit, view } from "../chart/chart";
import { boxOf, extentOf } from "../chart/geo";
import { choicesSchema, isOn, layerChoices } from "../layers/choices";
import { outcomes, queryLayers, queryLayersSchema, type QueryLayer } from "../layers/queries";
import { goLive, moment, playBack, span } from "../time/playback";
import { iso } from "../ui/format";
import { filterSchema, vesselFilter } from "../vessels/picture";
import { result, resultPlot, titleOf } from "../workbench/session";

const degrees = (limit: number) => v.pipe(v.number(), v.minValue(-limit), v.maxValue(limit));
const time = v.pipe(v.string(), v.isoTimestamp());

/** The stored form of a map. A later release may add optional members, and must go on reading these. */
const contentSchema = v.object({
  version: v.literal(1),
  bbox: v.tuple([degrees(180), degrees(90), degrees(180), degrees(90)]),
  layers: v.optional(choicesSchema, {}),
  filter: v.optional(filterSchema, {}),
  queries: v.optional(queryLayersSchema, []),
  playback: v.optional(v.object({ from: time, to: time, moment: time })),
});

export function currentContent(): v.InferOutput<typeof contentSchema> {
  return {
    version: 1,
    bbox: boxOf(view.calculateExtent()),
    layers: layerChoices.value,
    filter: vesselFilter.value,
    queries: [...queryLayers.value, ...resultAsLayer()],
    playback: span.value && { from: iso(span.value.from), to: iso(span.value.to), moment: iso(moment.value) },
  };
}

/** The workbench's result is part of what the map shows, whether or not it was saved as a layer. */
function resultAsLayer(): QueryLayer[] {
  const query = resultPlot.value && isOn("result") ? result.value?.query : undefined;
  if (!query || queryLayers.value.some((layer) => layer.query === query)) return [];
  return [{ title: titleOf(query) || "Query", query, visible: true }];
}

/** Shows a map, and runs its queries afresh. */
export function applyContent(stored: unknown): void {
  const parsed = v.safeParse(contentSchema, stored);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new Error(`This map cannot be shown. At ${v.getDotPath(issue) ?? "its top"}: ${issue.message}.`);
  }
  const { bbox, layers, filter, queries, playback } = parsed.output;
  batch(() => {
    layerChoices.value = layers;
    vesselFilter.value = filter;
    result.value = undefined;
    outcomes.value = new Map();
    queryLayers.value = queries;
    if (playback)
      playBack({ from: Date.parse(playback.from), to: Date.parse(playback.to) }, Date.parse(playback.moment));
    else goLive();
  });
  fit(extentOf(bbox), { maxZoom: 19, padded: false });
}
