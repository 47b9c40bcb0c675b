import { useSignal } from "@preact/signals";
import { CheckIcon, History, Ship } from "lucide-preact";
import type { VNode } from "preact";
import { may } from "../service/session";
import { Inspector } from "../shell/Inspector";
import { inspect } from "../shell/navigation";
import { playBack, togglePlaying } from "../time/playback";
import { Button, Facts, Field, Form } from "../ui/controls";
import { dateTime, distance, duration, number, position, SECOND, words } from "../ui/format";
import { titleOf, type Alert } from "./alert";
import { spanOf } from "./layer";
import { acknowledge } from "./log";
import { SeverityIcon } from "./SeverityIcon";

/** By the ending of a measure's name. */
const UNITS: [ending: string, format: (value: number) => string][] = [
  ["Metres", distance],
  ["Seconds", (seconds) => duration(seconds * SECOND)],
  ["Knots", (knots) => `${number(knots)} kn`],
  ["Degrees", (degrees) => `${number(degrees)}°`],
];

function measure([name, value]: [string, unknown]): [string, string] {
  const unit = UNITS.find(([ending]) => name.endsWith(ending));
  if (unit && typeof value === "number") return [words(name.slice(0, -unit[0].length)), unit[1](value)];
  if (/^(true|false)$/.test(String(value))) return [words(name), String(value) === "true" ? "Yes" : "No"];
  const text = typeof value === "string" ? value : JSON.stringify(value);
  // A threshold keeps the name of its setting.
  return [name.includes(".") ? name : words(name), text.replace("https://w3id.org/pelorus/id/", "")];
}

export function AlertCard({ alert }: { alert: Alert }): VNode {
  const comment = useSignal("");
  const { measured, thresholds, positions } = alert.evidence;
  const replay = (): void => {
    playBack(spanOf(alert));
    togglePlaying();
  };
  return (
    <Inspector
      title={titleOf(alert)}
      subtitle={`${words(alert.severity)} · ${alert.state}`}
      icon={<SeverityIcon severity={alert.severity} />}
    >
      <section class="stack">
        <p>{alert.message}</p>
        <div class="chips">
          {alert.vessels.map((mmsi) => (
            <Button
              key={mmsi}
              label={mmsi}
              icon={Ship}
              hint="Show the vessel"
              onClick={() => inspect({ kind: "vessel", mmsi })}
            />
          ))}
          <Button label="Replay" icon={History} onClick={replay} />
        </div>
        <Facts
          facts={[
            ["Began", `${dateTime(alert.start)} UTC`],
            ["Raised", `${dateTime(alert.raisedAt)} UTC`],
            ["Ended", alert.end && `${dateTime(alert.end)} UTC`],
          ]}
        />
      </section>
      <section>
        {alert.acknowledged ? (
          <div role="status">
            <Facts
              facts={[
                ["Acknowledged", `${dateTime(alert.acknowledged.at)} UTC`],
                ["Comment", alert.acknowledged.comment],
              ]}
            />
          </div>
        ) : !may("operator") ? (
          <p class="hint">No operator has acknowledged it yet.</p>
        ) : (
          <Form
            action={() =>
              acknowledge(alert, comment.value).then(() =>
                document.querySelector<HTMLElement>(".inspector h2")?.focus(),
              )
            }
          >
            <Field
              label="Comment"
              rows={2}
              placeholder="What was done"
              value={comment.value}
              onChange={(text) => (comment.value = text)}
            />
            <Button label="Acknowledge" icon={CheckIcon} look="primary" />
          </Form>
        )}
      </section>
      <section class="stack">
        <h3>Evidence</h3>
        <Facts facts={Object.entries(measured).map(measure)} />
        <table class="plain">
          <tbody>
            {positions.map(({ role, time, lon, lat }, index) => (
              <tr key={index}>
                <th scope="row">{words(role)}</th>
                <td>{dateTime(time).slice(11)}</td>
                <td>{position(lon, lat)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {Object.keys(thresholds).length > 0 && <h3>Thresholds</h3>}
        <Facts facts={Object.entries(thresholds).map(measure)} />
      </section>
    </Inspector>
  );
}
