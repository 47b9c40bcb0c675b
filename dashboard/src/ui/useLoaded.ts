import { useSignal, type ReadonlySignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { keepLoaded } from "../service/load";

/** What a task gives, kept fresh as by {@link keepLoaded} while the component is shown. */
export function useLoaded<T>(task: (signal: AbortSignal) => Promise<T>): ReadonlySignal<T | undefined> {
  const loaded = useSignal<T | undefined>(undefined);
  useEffect(
    () =>
      keepLoaded(async (signal) => {
        loaded.value = await task(signal);
      }),
    [],
  );
  return loaded;
}
