import { batch, computed, signal } from "@preact/signals";
import { string } from "valibot";
import { fitShapes } from "../chart/chart";
import { setOn } from "../layers/choices";
import { messageOf, Refusal } from "../service/http";
import { remembered } from "../ui/remembered";
import { ask, explain, post, type Explanation, type Table } from "./ask";
import { plot } from "./plot";

const FIRST_QUERY = `# Where are the fastest vessels?
SELECT ?name ?knots ?wkt {
  ?vessel pel:hasName ?name ; pel:hasCurrentLocation ?now .
  ?now pel:hasSpeed ?knots ; geo:hasGeometry/geo:asWKT ?wkt
} ORDER BY DESC(?knots) LIMIT 20
`;

export const queryText = remembered("query", string(), FIRST_QUERY);
export const tab = signal<"results" | "sql" | "rules">("results");
/** Cancels what is running, if anything is. */
export const running = signal<AbortController | undefined>(undefined);
export const fault = signal<{ query: string; refusal: Refusal } | undefined>(undefined);
export const result = signal<{ query: string; table: Table; millis: number } | undefined>(undefined);
export const explanation = signal<(Explanation & { query: string }) | undefined>(undefined);

export const resultPlot = computed(() => {
  const found = result.value && plot(result.value.table);
  return found && found.marks.length + found.undrawn > 0 ? found : undefined;
});

/** Its first line, where that is a comment. */
export const titleOf = (query: string): string => /^#(?! *dialect:)[ \t]*(.*)/.exec(query)?.[1] ?? "";

function perform(query: string, task: (signal: AbortSignal) => Promise<void>): void {
  const controller = new AbortController();
  running.value?.abort();
  running.value = controller;
  fault.value = undefined;
  task(controller.signal)
    .catch((cause: unknown) => {
      if (running.value !== controller) return;
      const message = controller.signal.aborted ? "The query was cancelled." : messageOf(cause);
      fault.value = { query, refusal: cause instanceof Refusal ? cause : new Refusal(message) };
    })
    .finally(() => {
      if (running.value === controller) running.value = undefined;
    });
}

export function runQuery(): void {
  const [query, began] = [queryText.value, performance.now()];
  batch(() => {
    tab.value = "results";
    result.value = undefined;
  });
  perform(query, async (signal) => {
    const table = await ask(query, signal);
    result.value = { query, table, millis: performance.now() - began };
    setOn("result", true);
    fitShapes(resultPlot.value?.marks.map(({ shape }) => shape) ?? []);
  });
}

export function explainQuery(): void {
  const query = queryText.value;
  tab.value = "sql";
  explanation.value = undefined;
  perform(query, async (signal) => {
    explanation.value = { query, ...(await explain(query, signal)) };
  });
}

/** Asks again, since the service writes the formats and the table may hold only the first rows. */
export function download(query: string, mediaType: string, fileName: string): void {
  perform(query, async (signal) => {
    const href = URL.createObjectURL(await (await post(query, mediaType, signal)).blob());
    Object.assign(document.createElement("a"), { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
