export const DIALECTS = [
  ["sparql", "SPARQL"],
  ["sparql-st", "SPARQL-ST"],
  ["stsparql", "stSPARQL"],
] as const;

/** A comment names it, so that it stays with the query in a layer, a rule or a file. */
const DECLARATION = /^((?:\s*#.*\n)*?)\s*# *dialect: *([\w-]+).*\n?/i;

export const dialectOf = (query: string): string => DECLARATION.exec(query)?.[2]?.toLowerCase() ?? "sparql";

/** The declaration goes below a title. */
export function inDialect(query: string, dialect: string): string {
  const plain = query.replace(DECLARATION, "$1");
  return dialect === "sparql" ? plain : plain.replace(/^(?:# .*\n)?/, (title) => `${title}# dialect: ${dialect}\n`);
}

/** In a dialect, # and % before a letter begin variables. */
export const SIGNED_VARIABLE = /^[#%]\p{L}[\p{L}\p{N}_]*/u;
