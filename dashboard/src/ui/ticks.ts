import { signal, type ReadonlySignal } from "@preact/signals";

/** Changes at an interval, for what has to be asked for again. */
export function ticks(millis: number): ReadonlySignal<number> {
  const count = signal(0);
  setInterval(() => count.value++, millis);
  return count;
}
