import { signal } from "@preact/signals";
import { PencilLine, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { Severity } from "../alerts/alert";
import { SeverityIcon } from "../alerts/SeverityIcon";
import { get, remove, send } from "../service/http";
import { dependOn } from "../service/load";
import { Button, Check, Failure } from "../ui/controls";
import { confirmDeletion } from "../ui/Dialog";
import { SECOND } from "../ui/format";
import { notifyFailure } from "../ui/notices";
import { ticks } from "../ui/ticks";
import { useLoaded } from "../ui/useLoaded";
import { queryText } from "./session";

export interface Rule {
  name: string;
  origin: "api" | "file" | "shipped";
  enabled: boolean;
  severity: Severity;
  message: string;
  text: string;
  error?: string;
}

export const rulesChanged = signal(0);
const refresh = ticks(10 * SECOND);

export function Rules(): VNode {
  const rules = useLoaded((signal) => {
    dependOn(rulesChanged.value, refresh.value);
    return get<{ rules: Rule[] }>("api/rules", {}, signal);
  }).value?.rules;
  return (
    <ul class="rows scroll" aria-label="Rules">
      {rules?.map((rule) => (
        <RuleRow key={rule.name} rule={rule} />
      ))}
    </ul>
  );
}

function RuleRow({ rule }: { rule: Rule }): VNode {
  const path = `api/rules/${encodeURIComponent(rule.name)}`;
  const turn = (enabled: boolean): void => {
    send("PUT", path, { enabled })
      .catch(notifyFailure)
      .finally(() => rulesChanged.value++);
  };
  const askToDelete = (): void =>
    confirmDeletion(`Delete the rule ${rule.name}?`, "It raises no further alerts.", async () => {
      await remove(path);
      rulesChanged.value++;
    });
  return (
    <li class="rule">
      <div class="line">
        <Check label={rule.name} value={rule.enabled} onChange={turn}>
          <SeverityIcon severity={rule.severity} />
        </Check>
        {rule.origin === "api" ? (
          <Button label={`Delete ${rule.name}`} icon={Trash2} look="icon" onClick={askToDelete} />
        ) : (
          <span class="tag">{rule.origin === "file" ? "From a file" : "Shipped"}</span>
        )}
        <Button
          label={`Open ${rule.name}`}
          icon={PencilLine}
          look="icon"
          onClick={() => (queryText.value = rule.text)}
        />
      </div>
      <p class="hint indented">{rule.message}</p>
      <Failure text={rule.error} />
    </li>
  );
}
