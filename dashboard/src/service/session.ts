import { signal } from "@preact/signals";
import { get, remove, request } from "./http";

interface Session {
  /** Whether the service asks for one. */
  login: boolean;
  name?: string;
  /** All that the user's own roles cover. */
  roles: string[];
}

const RETRY = 2_000;

export const session = signal<Session>({ login: false, roles: [] });

export const may = (role: "viewer" | "analyst" | "operator" | "feeder"): boolean => session.value.roles.includes(role);
export const userName = (): string => session.value.name?.replace(/^\w+:/, "") ?? "";

/** Asks until the service answers. */
export async function openSession(): Promise<void> {
  try {
    session.value = await get("api/session");
  } catch {
    await new Promise((resolve) => setTimeout(resolve, RETRY));
    await openSession();
  }
}

/** The service keeps the token in a cookie that no script can read. */
export async function signIn(token: string): Promise<void> {
  if (!/^[!-~]+$/.test(token)) throw new Error("A token has no spaces or accents.");
  await request("api/session", { method: "POST", headers: { Authorization: `Bearer ${token}` } });
  location.reload();
}

export async function signOut(): Promise<void> {
  await remove("api/session");
  location.reload();
}
