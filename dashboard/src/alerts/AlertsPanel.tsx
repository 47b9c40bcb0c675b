import { Volume2, VolumeX } from "lucide-preact";
import type { VNode } from "preact";
import { Button, Check, Select, toggled } from "../ui/controls";
import { words } from "../ui/format";
import { ALERT_TYPES, SEVERITIES } from "./alert";
import { AlertRows } from "./AlertRows";
import { alertFilter, alerts, hasOlder, isListLoaded, listLength, PAGE, type AlertFilter } from "./log";
import { SeverityIcon } from "./SeverityIcon";
import { sound, soundAllowed, soundOn } from "./sound";

const LONGEST_LIST = 10_000;

export function SoundSwitch(): VNode {
  const toggle = (): void => {
    soundOn.value = !soundOn.value;
    sound("info");
  };
  return (
    <Button
      label="Sound"
      icon={soundOn.value ? Volume2 : VolumeX}
      look="quiet"
      pressed={soundOn.value}
      onClick={toggle}
    />
  );
}

export function AlertsPanel(): VNode {
  const filter = alertFilter.value;
  const change = (part: Partial<AlertFilter>): void => {
    alertFilter.value = { ...filter, ...part };
  };
  const showOlder = (): void => {
    listLength.value = Math.min(LONGEST_LIST, listLength.value + PAGE);
  };
  return (
    <>
      <section class="stack">
        {soundOn.value && !soundAllowed.value && <p class="note">Click anywhere, so that the browser allows sound.</p>}
        <div class="line spread" role="group" aria-label="Severities">
          {SEVERITIES.map((severity) => (
            <Check
              key={severity}
              label={words(severity)}
              value={filter.severities.includes(severity)}
              onChange={() => change({ severities: toggled(filter.severities, severity) })}
            >
              <SeverityIcon severity={severity} />
            </Check>
          ))}
        </div>
        <div class="pair">
          <Select
            label="Show"
            bare
            value={filter.show}
            options={[
              ["unacknowledged", "Unacknowledged"],
              ["open", "Still open"],
              ["all", "All alerts"],
            ]}
            onChange={(show) => change({ show: show as AlertFilter["show"] })}
          />
          <Select
            label="Type"
            bare
            value={filter.type}
            options={[["", "Every type"], ...ALERT_TYPES.map((type) => [type, words(type)] as const)]}
            onChange={(type) => change({ type })}
          />
        </div>
      </section>
      <div class="scroll">
        <AlertRows alerts={alerts.value} />
        {isListLoaded.value && alerts.value.length === 0 && (
          <p class="empty">No such alerts. New ones appear here at once.</p>
        )}
        {hasOlder.value && (
          <div class="more">
            <Button label="Show older alerts" look="quiet" onClick={showOlder} />
          </div>
        )}
      </div>
    </>
  );
}
