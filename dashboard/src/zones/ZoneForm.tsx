import type { VNode } from "preact";
import { messageOf, send } from "../service/http";
import { refreshStatus } from "../service/status";
import { Button, Check, Field, Form, toggled } from "../ui/controls";
import { fromField, iso, toField, words } from "../ui/format";
import { notify } from "../ui/notices";
import { edit, typedFields } from "./draft";
import { ShapeFields } from "./ShapeFields";
import { dwellOf, zones, type Zone, type ZoneProperties } from "./zones";

const COMMON_TYPES = ["cargo", "tanker", "passenger", "fishing", "high-speed", "pleasure", "sailing"];

const listOf = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

function fieldsOf(properties: ZoneProperties) {
  const { name, noEntry = false, maxSpeedKnots, bannedTypes = [], exempt = [], validFrom, validTo } = properties;
  return {
    name,
    noEntry,
    protected: properties.protected ?? false,
    maxSpeedKnots: String(maxSpeedKnots ?? ""),
    maxDwell: dwellOf(properties),
    maxWaveHeightMetres: String(properties.maxWaveHeightMetres ?? ""),
    bannedTypes: bannedTypes.join(", "),
    exempt: exempt.join(", "),
    validFrom: validFrom ? toField(validFrom) : "",
    validTo: validTo ? toField(validTo) : "",
  };
}

type Fields = ReturnType<typeof fieldsOf>;
type TextName = Exclude<keyof Fields, "noEntry" | "protected">;

function propertiesOf(fields: Fields): ZoneProperties {
  const given = <T,>(text: string, read: (text: string) => T): T | undefined => (text.trim() ? read(text) : undefined);
  const time = (text: string): string => iso(fromField(text));
  return {
    ...fields,
    maxSpeedKnots: given(fields.maxSpeedKnots, Number),
    maxDwell: given(fields.maxDwell, String),
    maxWaveHeightMetres: given(fields.maxWaveHeightMetres, Number),
    bannedTypes: given(fields.bannedTypes, listOf),
    exempt: given(fields.exempt, listOf),
    validFrom: given(fields.validFrom, time),
    validTo: given(fields.validTo, time),
  };
}

export function ZoneForm({ zone }: { zone: Zone }): VNode {
  const fields: Fields = { ...fieldsOf(zone.properties), ...typedFields.value };
  const change = (part: Partial<Fields>): void => {
    typedFields.value = { ...typedFields.value, ...part };
  };
  const bound = (name: TextName) => ({
    value: fields[name],
    onChange: (text: string) => change({ [name]: text }),
  });
  const banned = listOf(fields.bannedTypes);
  const save = async (): Promise<void> => {
    // Properties that the form does not know are kept.
    const feature = {
      type: "Feature",
      geometry: zone.geometry,
      properties: { ...zone.properties, ...propertiesOf(fields) },
    };
    const saved = await send<Zone>(
      zone.id ? "PUT" : "POST",
      zone.id ? `api/zones/${zone.id}` : "api/zones",
      feature,
    ).catch((refusal: unknown) => {
      // The service words it for a file of many zones.
      throw new Error(messageOf(refusal).replace(/^Feature 1\b.*? is refused/, "The zone is refused"));
    });
    zones.value = [...zones.value.filter(({ id }) => id !== saved.id), saved];
    edit(undefined);
    document.getElementById("panel-title")?.focus();
    notify({ text: `${saved.properties.name} is saved, and holds from the next position on.` });
    void refreshStatus();
  };
  return (
    <section class="scroll">
      <Form action={save}>
        <Field label="Name" required autofocus {...bound("name")} />
        <ShapeFields zone={zone} />
        <h3>Rules</h3>
        <div class="pair">
          <Check label="No entry" value={fields.noEntry} onChange={(noEntry) => change({ noEntry })} />
          <Check label="Protected area" value={fields.protected} onChange={(on) => change({ protected: on })} />
          <Field label="Speed limit (kn)" type="number" min={0} step="any" {...bound("maxSpeedKnots")} />
          <Field label="Longest stay" placeholder="30m, 2h" {...bound("maxDwell")} />
          <Field label="Wave limit (m)" type="number" min={0} step="any" {...bound("maxWaveHeightMetres")} />
        </div>
        <Field label="Banned types" placeholder="Names, or AIS codes such as 70-79" {...bound("bannedTypes")} />
        <div class="chips small">
          {COMMON_TYPES.map((type) => (
            <Button
              key={type}
              label={words(type)}
              pressed={banned.includes(type)}
              onClick={() => change({ bannedTypes: toggled(banned, type).join(", ") })}
            />
          ))}
        </div>
        <Field label="Exempt" placeholder="MMSIs or types, such as pilot" {...bound("exempt")} />
        <Field label="Valid from (UTC)" type="datetime-local" step={1} {...bound("validFrom")} />
        <Field label="Valid until (UTC)" type="datetime-local" step={1} {...bound("validTo")} />
        <div class="actions">
          <Button label="Cancel" onClick={() => edit(undefined)} />
          <Button label="Save zone" look="primary" />
        </div>
      </Form>
    </section>
  );
}
