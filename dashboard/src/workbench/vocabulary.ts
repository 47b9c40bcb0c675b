import { signal } from "@preact/signals";
import { get } from "../service/http";
import { dependOn } from "../service/load";
import { revision } from "../service/status";

export interface Vocabulary {
  base: string;
  prefixes: Record<string, string>;
  terms: { iri: string; kind: "class" | "property" | "function"; comment?: string }[];
}

export const vocabulary = signal<Vocabulary>({ base: "", prefixes: {}, terms: [] });

export async function loadVocabulary(signal: AbortSignal): Promise<void> {
  dependOn(revision.value);
  vocabulary.value = await get("api/vocabulary", {}, signal);
}

/** An IRI as it could be written in a query. */
export function abbreviated(iri: string, prefixes = vocabulary.value.prefixes): string {
  const { base } = vocabulary.value;
  if (base && iri.startsWith(base)) return `<${iri.slice(base.length)}>`;
  const [prefix, namespace] =
    Object.entries(prefixes).find(([, start]) => iri.startsWith(start) && /^[\w:-]+$/.test(iri.slice(start.length))) ??
    [];
  return prefix === undefined || namespace === undefined ? `<${iri}>` : `${prefix}:${iri.slice(namespace.length)}`;
}
