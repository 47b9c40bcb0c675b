import { Refusal, request } from "../service/http";
import { parseTerm, type Term } from "./terms";

export interface Table {
  variables: string[];
  rows: (Term | undefined)[][];
  /** There were more rows than a page should hold. */
  cut: boolean;
  /** What the service remarked. */
  note: string | undefined;
}

export interface Explanation {
  statements: { sql: string; plan: string }[];
  steps?: string[];
  notes?: string[];
}

const MOST_ROWS = 20_000;
const MOST_CHARACTERS = 100_000_000;
const TRIPLES = "application/n-triples";

export function post(query: string, accept: string, signal?: AbortSignal, path = "sparql"): Promise<Response> {
  const headers = { "Content-Type": "application/sparql-query; charset=utf-8", Accept: accept };
  return request(path, { method: "POST", headers, body: query, signal });
}

export async function explain(query: string, signal: AbortSignal): Promise<Explanation> {
  return (await post(query, "application/json", signal, "sparql?explain=true")).json() as Promise<Explanation>;
}

/** Any form of query, as a table. It asks for formats with a line to a row, so that it can stop reading a huge answer. */
export async function ask(query: string, signal?: AbortSignal): Promise<Table> {
  const response = await post(query, `text/tab-separated-values, ${TRIPLES}`, signal);
  const { lines, cut } = await firstLines(response, signal);
  const rest = { cut, note: response.headers.get("Pelorus-Note") ?? undefined };
  if (response.headers.get("Content-Type")?.startsWith(TRIPLES)) {
    const rows = lines.map((line) => (/^(\S+) (\S+) (.*) \.$/s.exec(line) ?? []).slice(1).map(parseTerm));
    return { variables: ["subject", "predicate", "object"], rows, ...rest };
  }
  const [head = "", ...body] = lines;
  if (head === "true" || head === "false") return { variables: ["answer"], rows: [[parseTerm(head)]], ...rest };
  const variables = head.split("\t").map((variable) => variable.slice(1));
  return { variables, rows: body.map((line) => line.split("\t").map(parseTerm)), ...rest };
}

async function firstLines(response: Response, signal?: AbortSignal): Promise<{ lines: string[]; cut: boolean }> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  const lines: string[] = [];
  let [unfinished, characters] = ["", 0];
  while (reader) {
    const { value } = await reader.read().catch((cause: unknown) => {
      throw signal?.aborted
        ? cause
        : new Refusal("The answer broke off, as it does when a query reaches its time limit.");
    });
    if (value === undefined) break;
    const [first = "", ...others] = value.split("\n");
    unfinished += first;
    for (const line of others) {
      lines.push(unfinished);
      unfinished = line;
    }
    characters += value.length;
    if (lines.length > MOST_ROWS + 1 || characters > MOST_CHARACTERS) {
      await reader.cancel();
      return { lines: lines.slice(0, MOST_ROWS + 1), cut: true };
    }
  }
  return { lines: unfinished ? [...lines, unfinished] : lines, cut: false };
}
