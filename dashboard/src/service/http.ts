export type Parameters = Record<string, string | number | boolean | undefined>;

/** An answer of the service that is not a success, or the lack of any. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly line?: number,
    readonly column?: number,
  ) {
    super(message);
  }

  /** From a body that may be `application/problem+json`. */
  static of(status: number, body: string): Refusal {
    try {
      const problem = JSON.parse(body) as { detail: string; line?: number; column?: number };
      return new Refusal(problem.detail, problem.line, problem.column);
    } catch {
      return new Refusal(`The service answered with the status ${status}.`);
    }
  }
}

export const UNREACHABLE = "The service cannot be reached.";

/** Relative to the page, so that the service may sit under a proxy's prefix. */
export function address(path: string, parameters: Parameters = {}): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined && value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return query ? `${path}?${query}` : path;
}

export async function request(url: string, options: RequestInit): Promise<Response> {
  const response = await fetch(url, options).catch((cause: unknown) => {
    throw options.signal?.aborted ? cause : new Refusal(UNREACHABLE);
  });
  // The login has ended. The page begins anew, and so asks for another.
  if (response.status === 401 && url !== "api/session") location.reload();
  if (!response.ok) throw Refusal.of(response.status, await response.text());
  return response;
}

export async function get<T>(path: string, parameters: Parameters = {}, signal?: AbortSignal): Promise<T> {
  return (await request(address(path, parameters), { signal })).json() as Promise<T>;
}

export async function send<T>(method: "POST" | "PUT", path: string, body: unknown): Promise<T> {
  const headers = { "Content-Type": "application/json" };
  return (await request(path, { method, headers, body: JSON.stringify(body) })).json() as Promise<T>;
}

export async function remove(path: string): Promise<void> {
  await request(path, { method: "DELETE" });
}

export function messageOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}
