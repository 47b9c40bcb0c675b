import type { VNode } from "preact";
import { get } from "../service/http";
import { dependOn } from "../service/load";
import { useLoaded } from "../ui/useLoaded";
import type { Alert } from "./alert";
import { AlertRows } from "./AlertRows";
import { alertNews } from "./log";

/** The latest alerts of one vessel or zone, whatever the list's filter. */
export function LoadedAlerts({ of }: { of: { mmsi: string } | { zone: string } }): VNode {
  const page = useLoaded((signal) => {
    dependOn(alertNews.value);
    return get<{ alerts: Alert[]; next: string | null }>("api/alerts", { ...of, limit: 50 }, signal);
  }).value;
  return (
    <>
      <div class="list-heading">
        <h3>{page?.next ? "Latest alerts" : "Alerts"}</h3>
      </div>
      {page?.alerts.length === 0 ? <p class="empty">None so far.</p> : <AlertRows alerts={page?.alerts ?? []} />}
    </>
  );
}
