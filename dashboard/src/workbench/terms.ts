/** An RDF term of a result. */
export interface Term {
  kind: "iri" | "blank" | "literal";
  value: string;
  datatype?: string;
}

export const XSD = "http://www.w3.org/2001/XMLSchema#";

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", b: "\b", f: "\f" };

/** Reads a term as SPARQL's TSV and N-Triples write it. An empty text is an unbound variable. */
export function parseTerm(text: string): Term | undefined {
  if (!text) return undefined;
  if (text.startsWith("<")) return { kind: "iri", value: unescaped(text.slice(1, -1)) };
  if (text.startsWith("_:")) return { kind: "blank", value: text };
  if (!text.startsWith('"')) {
    return {
      kind: "literal",
      value: text,
      datatype: /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text) ? `${XSD}decimal` : undefined,
    };
  }
  const end = text.lastIndexOf('"');
  const datatype = text.startsWith("^^<", end + 1) ? text.slice(end + 4, -1) : undefined;
  return { kind: "literal", value: unescaped(text.slice(1, end)), datatype };
}

function unescaped(text: string): string {
  return text.replace(/\\(u[\dA-Fa-f]{4}|U[\dA-Fa-f]{8}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

export function isNumber({ datatype = "" }: Term): boolean {
  return datatype.startsWith(XSD) && /(decimal|double|float|integer|int|long|short)$/i.test(datatype);
}
