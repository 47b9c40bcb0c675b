import { effect, signal, type Signal } from "@preact/signals";
import { safeParse, type GenericSchema } from "valibot";

/** A saved map's settings are on show, and must not take the place of the user's own. */
export const borrowing = signal(false);

/** A signal that this browser keeps across visits, where it lets us. */
export function remembered<T>(
  name: string,
  schema: GenericSchema<unknown, T>,
  initial: T,
  partOfMap = false,
): Signal<T> {
  const key = `pelorus.${name}`;
  const kept = safeParse(
    schema,
    unlessDenied((): unknown => JSON.parse(localStorage.getItem(key) ?? "null")),
  );
  const value = signal(kept.success ? kept.output : initial);
  effect(() => {
    const text = JSON.stringify(value.value);
    if (!(partOfMap && borrowing.value)) unlessDenied(() => localStorage.setItem(key, text));
  });
  return value;
}

function unlessDenied<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
