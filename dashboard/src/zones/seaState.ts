import { computed, signal } from "@preact/signals";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { revision } from "../service/status";
import { shownTime } from "../time/playback";
import { dateTime, iso, MINUTE, number } from "../ui/format";

interface SeaState {
  zone: string;
  state: "open" | "closed" | "unknown";
  waveHeightMetres: number | null;
  closures: { from: string; to: string }[];
}

/** Of the zones that have a wave limit, by id, at the time that the chart shows. */
export const seaStates = signal(new Map<string, SeaState>());

export function followSeaState(): void {
  const minute = computed(() => Math.floor(shownTime.value / MINUTE) * MINUTE);
  keepLoaded(async (signal) => {
    dependOn(revision.value);
    const { zones } = await get<{ zones: SeaState[] }>("api/sea-state", { time: iso(minute.value) }, signal);
    if (zones.length > 0 || seaStates.peek().size > 0) seaStates.value = new Map(zones.map((sea) => [sea.zone, sea]));
  });
}

/** Undefined for a zone with no wave limit. */
export function seaOf(zone = ""): string | undefined {
  const sea = seaStates.value.get(zone);
  if (!sea) return undefined;
  if (sea.state === "unknown") return "Waves unknown";
  return `${sea.state === "closed" ? "Closed by waves" : "Waves"} of ${number(sea.waveHeightMetres ?? 0)} m`;
}

/** The one that goes on, or the next. */
export function closureOf(zone = ""): string | undefined {
  const [closure] = seaStates.value.get(zone)?.closures ?? [];
  return closure && `${dateTime(closure.from).slice(0, 16)} to ${dateTime(closure.to).slice(0, 16)} UTC`;
}
