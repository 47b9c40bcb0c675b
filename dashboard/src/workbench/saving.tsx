import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { SEVERITIES, type Alert } from "../alerts/alert";
import { adoptPlot, queryLayers } from "../layers/queries";
import { address, get, messageOf, send } from "../service/http";
import { dataClock } from "../service/status";
import { Button, Check, Failure, Field, Form, Select } from "../ui/controls";
import { closeDialog } from "../ui/Dialog";
import { count, DAY, iso, words } from "../ui/format";
import { notify } from "../ui/notices";

import { useLoaded } from "../ui/useLoaded";
import { ask } from "./ask";
import { isGeometry, plot } from "./plot";
import { rulesChanged, type Rule } from "./Rules";
import { queryText, result, tab, titleOf } from "./session";

const header = (name: string): string | undefined =>
  new RegExp(`^#\\s*${name}:\\s*(.*)$`, "m").exec(queryText.peek())?.[1]?.trim();

export function LayerForm(): VNode {
  const title = useSignal(titleOf(queryText.peek()));
  const save = async (): Promise<void> => {
    const layer = { title: title.value, query: queryText.value, visible: true };
    const table = result.value?.query === layer.query ? result.value.table : await ask(layer.query);
    if (table.rows.length > 0 && !table.rows.some((cells) => cells.some(isGeometry))) {
      throw new Error("The result has no geometry to draw. Select one, such as ?wkt of geo:hasGeometry/geo:asWKT.");
    }
    adoptPlot(layer.query, plot(table));
    queryLayers.value = [...queryLayers.value.filter((other) => other.title !== layer.title), layer];
    result.value = undefined;
    closeDialog();
    notify({ text: `${layer.title} is now under Layers. Save the map to share it.` });
  };
  return (
    <Form action={save}>
      <Field
        label="Title"
        required
        autofocus
        hint="The query runs again whenever the map is opened. It replaces a layer of the same title."
        value={title.value}
        onChange={(text) => (title.value = text)}
      />
      <div class="actions">
        <Button label="Save layer" look="primary" />
      </div>
    </Form>
  );
}

export function RuleForm(): VNode {
  const rule = useSignal({ name: "", severity: header("severity") ?? "warning", message: header("message") ?? "" });
  const trial = useSignal<{ text?: string; failure?: string }>({});
  const replacing = useSignal(false);
  const rules = useLoaded((signal) => get<{ rules: Rule[] }>("api/rules", {}, signal)).value?.rules;
  const taken = rules?.some(({ name }) => name === rule.value.name);
  const bound = (name: keyof typeof rule.value) => ({
    value: rule.value[name],
    onChange: (text: string) => (rule.value = { ...rule.value, [name]: text }),
  });
  const body = (): object => ({
    ...rule.value,
    name: rule.value.name || undefined,
    message: rule.value.message || undefined,
    text: queryText.value,
  });
  const tryOut = (): void => {
    const path = address("api/rules/trial", { from: iso((dataClock.value ?? Date.now()) - DAY) });
    trial.value = { text: "Trying …" };
    send<{ alerts?: Alert[]; classified?: unknown[]; notes?: string[] }>("POST", path, body()).then(
      ({ alerts = [], classified = [], notes = [] }) => {
        const found = classified.length
          ? `classified ${count(classified.length, "thing")}`
          : `raised ${count(alerts.length, "alert")}`;
        trial.value = {
          text: [`In the data's last day it would have ${found}.`, alerts[0]?.message, ...notes]
            .filter(Boolean)
            .join(" "),
        };
      },
      (cause: unknown) => (trial.value = { failure: messageOf(cause) }),
    );
  };
  const save = async (): Promise<void> => {
    trial.value = {};
    if (taken && replacing.value) await send("PUT", `api/rules/${encodeURIComponent(rule.value.name)}`, body());
    else await send("POST", "api/rules", body());
    rulesChanged.value++;
    tab.value = "rules";
    closeDialog();
  };
  return (
    <Form action={save}>
      <p class="hint">
        A rule selects <code>?vessel</code>, and <code>?time</code> where its matches have one. It watches the reports
        that come from now on.
      </p>
      <div class="pair">
        <Field label="Name" required autofocus placeholder="fast-tanker" {...bound("name")} />
        <Select label="Severity" options={SEVERITIES.map((each) => [each, words(each)])} {...bound("severity")} />
      </div>
      {taken && (
        <Check
          label="Replace the rule of this name"
          value={replacing.value}
          onChange={(on) => (replacing.value = on)}
        />
      )}
      <Field
        label="Message"
        placeholder="{vessel} makes {knots} kn."
        hint="Selected variables go in braces."
        {...bound("message")}
      />
      {trial.value.text && (
        <p class="note" role="status">
          {trial.value.text}
        </p>
      )}
      <Failure text={trial.value.failure} />
      <div class="actions">
        <Button label="Try it on the last day" onClick={tryOut} />
        <Button label="Save rule" look="primary" />
      </div>
    </Form>
  );
}
