import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { goTo } from "../chart/chart";
import { inspect, selectedMmsi } from "../shell/navigation";
import { Button, Check, Field, Select, toggled, usePages } from "../ui/controls";
import { count, country, number } from "../ui/format";
import { KINDS } from "./kinds";
import { KindSymbol } from "./KindSymbol";
import { allVessels, countFilteredOut, inSight, NO_FILTER, shownVessels, vesselFilter } from "./picture";
import type { Vessel } from "./vessel";
import { VesselSummary } from "./VesselSummary";

/** As one text, so that it changes only when a flag comes or goes. */
const flags = computed(() =>
  [...new Set([vesselFilter.value.flag, ...allVessels.value.map(({ particulars }) => particulars.flag)])].sort().join(),
);

export function VesselsPanel(): VNode {
  return (
    <div class="scroll">
      <Filters />
      <VesselsInSight />
    </div>
  );
}

function Filters(): VNode {
  const filter = vesselFilter.value;
  const change = (part: Partial<typeof filter>): void => {
    vesselFilter.value = { ...filter, ...part };
  };
  const speedField = (label: string, key: "minSpeed" | "maxSpeed"): VNode => (
    <Field
      label={label}
      type="number"
      min={0}
      step="any"
      value={String(filter[key] ?? "")}
      onChange={(text) => change({ [key]: text === "" ? undefined : Number(text) })}
    />
  );
  const countries = flags.value
    .split(",")
    .filter(Boolean)
    .map((code) => [code, country(code)] as const)
    .sort((a, b) => a[1].localeCompare(b[1]));
  return (
    <section class="stack">
      <div class="pair tight" role="group" aria-label="Types">
        {KINDS.map((kind) => (
          <Check
            key={kind.id}
            label={kind.label}
            value={!filter.hiddenKinds.includes(kind.id)}
            onChange={() => change({ hiddenKinds: toggled(filter.hiddenKinds, kind.id) })}
          >
            <KindSymbol kind={kind} />
          </Check>
        ))}
      </div>
      <div class="pair">
        <Select
          label="Flag"
          value={filter.flag}
          options={[["", "Any"], ...countries]}
          onChange={(flag) => change({ flag })}
        />
        <Select
          label="Last heard"
          value={String(filter.heardWithinHours)}
          options={[
            ["1", "Within an hour"],
            ["24", "Within a day"],
            ["0", "At any time"],
          ]}
          onChange={(hours) => change({ heardWithinHours: Number(hours) })}
        />
        {speedField("Speed from (kn)", "minSpeed")}
        {speedField("Speed to (kn)", "maxSpeed")}
      </div>
    </section>
  );
}

/** By code point, which is quick enough for 20,000 and right for AIS's capitals. Those without a name come last. */
function byName(a: Vessel, b: Vessel): number {
  const [first, second] = [a.particulars.name ?? "~", b.particulars.name ?? "~"];
  return first < second || (first === second && a.particulars.mmsi < b.particulars.mmsi) ? -1 : 1;
}

function VesselsInSight(): VNode {
  const pages = usePages(50);
  const vessels = inSight(shownVessels.value).sort(byName);
  const open = ({ particulars, x, y }: Vessel): void => {
    inspect({ kind: "vessel", mmsi: particulars.mmsi });
    goTo([x, y]);
  };
  return (
    <>
      <div class="list-heading">
        <h3>
          {count(vessels.length, "vessel")} in view
          {countFilteredOut.value > 0 && `, ${number(countFilteredOut.value)} hidden`}
        </h3>
        {JSON.stringify(vesselFilter.value) !== JSON.stringify(NO_FILTER) && (
          <Button label="Reset" look="quiet" onClick={() => (vesselFilter.value = NO_FILTER)} />
        )}
      </div>
      <ul class="rows" aria-label="Vessels in view">
        {vessels.slice(0, pages.size.value).map((vessel) => (
          <li key={vessel.particulars.mmsi}>
            <button
              class="row"
              aria-current={vessel.particulars.mmsi === selectedMmsi.value}
              onClick={() => open(vessel)}
            >
              <VesselSummary
                particulars={vessel.particulars}
                aside={vessel.speed === undefined ? "" : `${vessel.speed.toFixed(1)} kn`}
              />
            </button>
          </li>
        ))}
      </ul>
      {pages.more(vessels.length)}
    </>
  );
}
