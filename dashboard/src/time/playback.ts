import { batch, computed, effect, signal } from "@preact/signals";
import { dependOn } from "../service/load";
import { dataClock, present, status } from "../service/status";
import { HOUR, MINUTE, SECOND } from "../ui/format";

/** In milliseconds since 1970. */
export interface Span {
  from: number;
  to: number;
}

export const SPEEDS = [1, 10, 60, 300, 1_800, 10_800];

/** What is played back; undefined while the picture is live. */
export const span = signal<Span | undefined>(undefined);
export const moment = signal(0);
export const playing = signal(false);
export const speed = signal(60);
/** Holds the clock back while the vessels of the moment are on their way. */
export const waiting = signal(false);
/** The times of the query results on the chart. */
export const suggestedSpan = signal<Span | undefined>(undefined);

/** The moment, changing at most five times a second while playing, for what is costly to redraw. */
export const slowMoment = computed(() => {
  const step = playing.value ? (speed.value * SECOND) / 5 : 1;
  return Math.floor(moment.value / step) * step;
});

/** The time on the chart, for what the service is asked anew as it passes: at most about every other second. */
export const shownTime = computed(() => {
  if (!span.value) return Math.ceil(present.value / (10 * SECOND)) * 10 * SECOND;
  const step = playing.value ? 2 * speed.value * SECOND : 1;
  return Math.floor(moment.value / step) * step;
});

/** What the slider covers. */
export const sliderSpan = computed((): Span => {
  const to = dataClock.value ?? Date.now();
  const earliest = Date.parse(status.value?.earliest ?? "") || 0;
  return span.value ?? suggestedSpan.value ?? { from: Math.min(to - MINUTE, Math.max(earliest, to - 3 * HOUR)), to };
});

/** Enters a playback, paused, at a speed that takes a minute or a few. */
export function playBack({ from, to }: Span, at = from): void {
  const whole = {
    from: Math.max(0, Math.floor(from / SECOND) * SECOND),
    to: Math.ceil(Math.max(to, from + MINUTE) / SECOND) * SECOND,
  };
  batch(() => {
    span.value = whole;
    moment.value = Math.min(whole.to, Math.max(whole.from, at));
    playing.value = false;
    speed.value = SPEEDS.findLast((each) => (whole.to - whole.from) / each >= 30 * SECOND) ?? 1;
  });
}

export function seek(at: number): void {
  if (span.value) moment.value = at;
  else playBack(sliderSpan.value, at);
}

export function togglePlaying(): void {
  if (!span.value) playBack(sliderSpan.value);
  else if (moment.value >= span.value.to) moment.value = span.value.from;
  playing.value = !playing.value;
}

export function goLive(): void {
  batch(() => {
    span.value = undefined;
    playing.value = false;
  });
}

/** Keeps the playback with this page's entry in the browser's history, so that a reload can go on from it. */
export function keepPlayback(resume: boolean): void {
  const kept = history.state as (Span & { at: number }) | null;
  if (resume && kept) playBack(kept, kept.at);
  // Browsers limit how often the history may change.
  const keep = (): void => history.replaceState(span.peek() ? { ...span.peek(), at: moment.peek() } : null, "");
  let timer: number | undefined;
  effect(() => {
    dependOn(span.value, moment.value);
    timer ??= window.setTimeout(() => {
      timer = undefined;
      keep();
    }, 500);
  });
}

export function runClock(): void {
  effect(() => {
    const end = span.value?.to;
    if (!playing.value || waiting.value || end === undefined) return;
    let last = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      moment.value = Math.min(end, moment.value + (now - last) * speed.value);
      last = now;
      if (moment.value === end) playing.value = false;
    }, 40);
    return () => clearInterval(timer);
  });
}
