import { effect } from "@preact/signals";
import { notifyFailure } from "../ui/notices";
import { Refusal, UNREACHABLE } from "./http";
import { reconnections } from "./status";

/**
 * Runs a task now, after an outage, and whenever a signal changes that it read before its first `await`. Each run
 * aborts the one before. Returns what stops it.
 */
export function keepLoaded(task: (signal: AbortSignal) => Promise<void>): () => void {
  return effect(() => {
    dependOn(reconnections.value);
    const controller = new AbortController();
    task(controller.signal).catch((failure: unknown) => {
      if (!controller.signal.aborted) reportUnlessOutage(failure);
    });
    return () => controller.abort();
  });
}

/** An outage has its own banner. */
export function reportUnlessOutage(failure: unknown): void {
  if (failure instanceof Refusal && failure.message !== UNREACHABLE) notifyFailure(failure);
  else if (!(failure instanceof Refusal)) console.warn(failure);
}

/** Says that signals are read only so that their changes are heard. */
export const dependOn: (...values: unknown[]) => void = () => undefined;
