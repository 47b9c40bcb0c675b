import { effect, signal } from "@preact/signals";
import { watchedBox } from "../chart/chart";
import type { Box } from "../chart/geo";
import { address } from "./http";
import { dependOn } from "./load";
import { reconnections, refreshStatus } from "./status";

const RETRY = 1_500;

type Kind = "position" | "alert";

/** Set anew each time the stream opens. What happened before then has to be fetched. */
export const opening = signal<{ box: Box } | undefined>(undefined);
export const streamBroken = signal(false);

const attempts = signal(0);
const handlers = new Map<Kind, (data: unknown) => void>();
let lastEventId = "";

export function onEvent(kind: Kind, handler: (data: unknown) => void): void {
  handlers.set(kind, handler);
}

/** Keeps one event stream open, for all alerts and for the positions around the view. */
export function followStream(): void {
  effect(() => {
    dependOn(attempts.value, reconnections.value);
    const box = watchedBox.value;
    if (!box) return;
    const source = new EventSource(address("api/stream", { bbox: box.join(), lastEventId }));
    let retry: number | undefined;
    source.onopen = () => {
      streamBroken.value = false;
      opening.value = { box };
    };
    // A browser would give up for good after a proxy's error page.
    source.onerror = () => {
      source.close();
      streamBroken.value = true;
      void refreshStatus();
      retry = window.setTimeout(() => attempts.value++, RETRY);
    };
    for (const [kind, handler] of handlers) {
      source.addEventListener(kind, (event: MessageEvent<string>) => {
        lastEventId = event.lastEventId;
        handler(JSON.parse(event.data));
      });
    }
    return () => {
      source.close();
      clearTimeout(retry);
    };
  });
}
