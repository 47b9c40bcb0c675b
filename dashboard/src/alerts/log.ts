import { computed, effect, signal } from "@preact/signals";
import * as v from "valibot";
import { get, send } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { lastFileStoredAt } from "../service/status";
import { onEvent, opening } from "../service/stream";
import { inspected } from "../shell/navigation";
import { MINUTE } from "../ui/format";
import { remembered } from "../ui/remembered";
import { ticks } from "../ui/ticks";
import { byUrgency, SEVERITIES, type Alert } from "./alert";
import { sound } from "./sound";

export const PAGE = 100;

const filterSchema = v.object({
  severities: v.array(v.picklist(SEVERITIES)),
  type: v.string(),
  show: v.picklist(["unacknowledged", "open", "all"]),
});
export type AlertFilter = v.InferOutput<typeof filterSchema>;

export const alertFilter = remembered("alerts", filterSchema, {
  severities: [...SEVERITIES],
  type: "",
  show: "unacknowledged",
});

/** How many of each severity are listed, so that many warnings never push out a critical alert. */
export const listLength = signal(PAGE);
export const hasOlder = signal(false);
/** Rises with each batch of changes to alerts. */
export const alertNews = signal(0);
/** The newest alert's message, for screen readers. */
export const announcement = signal("");

const known = signal<Map<string, Alert> | undefined>(undefined);
/** The changes since the list was last asked for, which its answer may lack. */
let changed = new Map<string, Alert>();
let publishing: number | undefined;

export const isListLoaded = computed(() => known.value !== undefined);
export const alerts = computed(() => [...(known.value?.values() ?? [])].filter(passes).sort(byUrgency));
export const unacknowledgedCount = computed(() => alerts.value.filter(({ acknowledged }) => !acknowledged).length);

function passes({ severity, type, state, acknowledged }: Alert): boolean {
  const filter = alertFilter.value;
  const shown = filter.show === "all" || (filter.show === "open" ? state === "open" : !acknowledged);
  return shown && state !== "withdrawn" && filter.severities.includes(severity) && [type, ""].includes(filter.type);
}

export async function acknowledge({ id }: Alert, comment: string): Promise<void> {
  record(await send<Alert>("POST", `api/alerts/${id}/ack`, { comment }));
}

function record(alert: Alert): void {
  changed.set(alert.id, alert);
  if (inspected.value?.kind === "alert" && inspected.value.alert.id === alert.id) {
    inspected.value = { kind: "alert", alert };
  }
  publishing ??= window.setTimeout(() => {
    publishing = undefined;
    known.value = new Map([...(known.value ?? []), ...changed]);
    alertNews.value++;
  }, 100);
}

export function followAlerts(): void {
  // Alerts that are found in history do not come by the stream.
  const refresh = ticks(MINUTE);
  onEvent("alert", (data) => {
    const alert = data as Alert & { event: string };
    record(alert);
    if (alert.event === "opened" && passes(alert)) {
      announcement.value = `${alert.severity}: ${alert.message}`;
      sound(alert.severity);
    }
  });
  keepLoaded(async (signal) => {
    dependOn(refresh.value, lastFileStoredAt.value);
    if (!opening.value) return;
    const { severities, type, show } = alertFilter.value;
    const which = { unacknowledged: { acknowledged: false }, open: { state: "open" }, all: {} }[show];
    const parameters = { type, limit: listLength.value, ...which };
    changed = new Map();
    const pages = await Promise.all(
      severities.map((severity) =>
        get<{ alerts: Alert[]; next: string | null }>("api/alerts", { severity, ...parameters }, signal),
      ),
    );
    known.value = new Map([
      ...pages.flatMap((page) => page.alerts.map((alert) => [alert.id, alert] as const)),
      ...changed,
    ]);
    hasOlder.value = pages.some(({ next }) => next);
  });
  effect(() => {
    document.title = unacknowledgedCount.value ? `(${unacknowledgedCount.value}) Pelorus` : "Pelorus";
  });
}
