import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { status } from "../service/status";
import { inspected } from "../shell/navigation";
import { shortTime } from "../ui/format";
import { titleOf, type Alert } from "./alert";
import { openAlert } from "./layer";
import { SeverityIcon } from "./SeverityIcon";

const today = computed(() => Date.parse(status.value?.now.slice(0, 10) ?? "") || 0);

export function AlertRows({ alerts }: { alerts: Alert[] }): VNode {
  const selected = inspected.value?.kind === "alert" ? inspected.value.alert.id : undefined;
  return (
    <ul class="rows" aria-label="Alerts">
      {alerts.map((alert) => (
        <li key={alert.id}>
          <button class="row top" aria-current={alert.id === selected} onClick={() => openAlert(alert)}>
            <SeverityIcon severity={alert.severity} />
            <span class="row-text">
              <span class="row-title">
                <span class="unseen">{alert.severity}: </span>
                <strong>{titleOf(alert)}</strong>
                {alert.state === "open" && <span class={`tag ${alert.severity}`}>Open</span>}
                {alert.acknowledged && <span class="tag">Acknowledged</span>}
                <small class="aside">{shortTime(alert.raisedAt, today.value)}</small>
              </span>
              <small class="clamped">{alert.message}</small>
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}
