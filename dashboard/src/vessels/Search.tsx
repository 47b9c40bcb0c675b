import { useSignal } from "@preact/signals";
import { SearchIcon } from "lucide-preact";
import type { VNode } from "preact";
import { goTo } from "../chart/chart";
import { get } from "../service/http";
import { inspect } from "../shell/navigation";
import { useLoaded } from "../ui/useLoaded";
import { allVessels } from "./picture";
import { vesselOf, type VesselFeature } from "./vessel";
import { VesselSummary } from "./VesselSummary";

export const SEARCH_ID = "search";

export function Search(): VNode {
  const text = useSignal("");
  const focused = useSignal(false);
  const active = useSignal(0);
  const answer = useLoaded(async (signal) => {
    const q = text.value.trim();
    return {
      q,
      ...(q ? await get<{ features: VesselFeature[] }>("api/vessels", { q, limit: 8 }, signal) : { features: [] }),
    };
  });
  const found = answer.value?.features ?? [];
  const open = focused.value && !!text.value.trim() && !!answer.value?.q;

  const choose = (feature: VesselFeature): void => {
    const { mmsi } = feature.properties;
    const vessel = allVessels.peek().find(({ particulars }) => particulars.mmsi === mmsi) ?? vesselOf(feature);
    text.value = "";
    inspect({ kind: "vessel", mmsi });
    if (vessel) goTo([vessel.x, vessel.y]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const chosen = found[active.value];
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      active.value = (active.value + (event.key === "ArrowUp" ? found.length - 1 : 1)) % found.length || 0;
    } else if (event.key === "Enter" && chosen && answer.value?.q === text.value.trim()) choose(chosen);
    else if (event.key === "Escape" && text.value) text.value = "";
    else return;
    event.preventDefault();
  };

  return (
    <div class="search" role="search">
      <SearchIcon size={16} aria-hidden />
      <input
        id={SEARCH_ID}
        role="combobox"
        aria-label="Find a vessel"
        aria-expanded={open}
        aria-controls="matches"
        aria-activedescendant={open && found.length ? `match-${active.value}` : undefined}
        placeholder="Name, MMSI or IMO number"
        autocomplete="off"
        spellcheck={false}
        value={text.value}
        onInput={(event) => {
          text.value = event.currentTarget.value;
          active.value = 0;
        }}
        onKeyDown={onKeyDown}
        onFocus={() => (focused.value = true)}
        onBlur={() => (focused.value = false)}
      />
      <kbd aria-hidden="true">/</kbd>
      <div class="matches floating" hidden={!open} onMouseDown={(event) => event.preventDefault()}>
        <ul id="matches" class="rows" role="listbox" aria-label="Matching vessels">
          {found.map((feature, index) => (
            <li
              key={feature.properties.mmsi}
              id={`match-${index}`}
              class="row"
              role="option"
              aria-selected={index === active.value}
              onClick={() => choose(feature)}
            >
              <VesselSummary
                particulars={feature.properties}
                aside={feature.properties.imo && `IMO ${feature.properties.imo}`}
              />
            </li>
          ))}
        </ul>
        {found.length === 0 && <p class="empty">No vessel matches.</p>}
      </div>
    </div>
  );
}
