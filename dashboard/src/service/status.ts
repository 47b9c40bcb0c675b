import { batch, computed, signal } from "@preact/signals";
import type { Box } from "../chart/geo";
import { DAY, MINUTE } from "../ui/format";
import { get } from "./http";

export interface Feed {
  name: string;
  state: string;
  rate: number;
  error?: string | null;
}

export interface StoredFile {
  name: string;
  storedAt: string;
  bbox: Box;
  from: string;
  busiest: string;
  to: string;
}

interface Status {
  now: string;
  trouble?: string;
  warning?: string;
  vessels: number;
  earliest?: string;
  clock?: string;
  revision: string;
  rate?: number;
  lag?: number;
  feeds: Feed[];
  lastFile?: StoredFile;
  tiles: { name: string; url: string; attribution: string }[];
}

const PAUSE = 2_000;
const PATIENCE = 8_000;

export const status = signal<Status | undefined>(undefined);
/** When the service was first missed, by the browser's clock. */
export const lostSince = signal<number | undefined>(undefined);
/** Rises each time the service is back, so that whatever reads it loads again. */
export const reconnections = signal(0);

export const revision = computed(() => status.value?.revision);
export const lastFileStoredAt = computed(() => status.value?.lastFile?.storedAt);
export const dataClock = computed(() => (status.value?.clock ? Date.parse(status.value.clock) : undefined));
export const dataAge = computed(() => Date.parse(status.value?.now ?? "") - (dataClock.value ?? -Infinity));
export const hasLiveTraffic = computed(() => dataAge.value < 15 * MINUTE);

/** What the age of a live position is judged by: the service's clock, or the data's where all of it is history. */
export const present = computed(() => {
  const clock = dataClock.value;
  if (clock === undefined) return Date.now();
  const outage = lostSince.value === undefined ? 0 : Date.now() - lostSince.value;
  return dataAge.value < DAY ? clock + dataAge.value + outage : clock;
});

export async function refreshStatus(): Promise<void> {
  try {
    const fresh = await get<Status>("api/status", {}, AbortSignal.timeout(PATIENCE));
    batch(() => {
      if (lostSince.value !== undefined) reconnections.value++;
      lostSince.value = undefined;
      status.value = fresh;
    });
  } catch {
    batch(() => {
      lostSince.value ??= Date.now();
      // Lets vessels go on fading.
      status.value &&= { ...status.value };
    });
  }
}

export function followStatus(): void {
  void refreshStatus().then(() => setTimeout(followStatus, PAUSE));
}
