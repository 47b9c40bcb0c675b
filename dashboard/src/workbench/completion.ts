import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { abbreviated, vocabulary } from "./vocabulary";

const KEYWORDS =
  `SELECT DISTINCT CONSTRUCT DESCRIBE ASK WHERE PREFIX FILTER OPTIONAL UNION MINUS GRAPH SERVICE SILENT BIND
  VALUES EXISTS GROUP HAVING ORDER DESC LIMIT OFFSET COUNT SUM AVG MIN MAX SAMPLE GROUP_CONCAT BOUND COALESCE CONCAT
  CONTAINS STRSTARTS REGEX ROUND FLOOR`.split(/\s+/);

/** Offers the ontology's terms and the functions, under the query's own prefixes too; its variables; and keywords. */
export function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[?$]\w*|[A-Za-z][\w:-]*/);
  const line = context.state.doc.lineAt(context.pos);
  const before = line.text.slice(0, context.pos - line.from).replace(/<[^\s>]*>|"[^"]*"/g, "");
  const inCommentTextOrIri = /#(?!\p{L})|^\s*#|"|<[^\s?=]\S*$/u.test(before);
  if (inCommentTextOrIri || (!context.explicit && (word?.text.length ?? 0) < 2)) return null;

  const from = word?.from ?? context.pos;
  const rest = context.state.sliceDoc(0, from) + context.state.sliceDoc(context.pos);
  if (/^[?$]/.test(word?.text ?? "")) {
    return { from, options: [...new Set(rest.match(/[?$]\w+/g))].map((label) => ({ label, type: "variable" })) };
  }
  const declared = [...rest.matchAll(/PREFIX\s+([\w-]*):\s*<([^>]*)>/gi)].map(
    ([, name = "", iri = ""]) => [name, iri] as const,
  );
  const prefixes = { ...vocabulary.value.prefixes, ...Object.fromEntries(declared) };
  const terms = vocabulary.value.terms.map(({ iri, kind, comment }): Completion => ({
    label: abbreviated(iri, prefixes),
    type: kind,
    detail: kind,
    info: comment,
  }));
  return {
    from,
    options: [
      ...terms.filter(({ label }) => !label.startsWith("<")),
      ...KEYWORDS.map((label) => ({ label, type: "keyword" })),
    ],
    validFor: /^[\w:-]*$/,
  };
}
