import type { VNode } from "preact";
import { country } from "../ui/format";
import { kindOf, typeName } from "./kinds";
import { KindSymbol } from "./KindSymbol";
import { nameOf, type Particulars } from "./vessel";

/** The content of a row in a list of vessels. */
export function VesselSummary({ particulars, aside }: { particulars: Particulars; aside?: string }): VNode {
  const { shipType, flag, mmsi } = particulars;
  return (
    <>
      <KindSymbol kind={kindOf(shipType)} />
      <span class="row-text">
        <strong>{nameOf(particulars)}</strong>
        <small class="clipped">{[typeName(shipType), mmsi, flag && country(flag)].filter(Boolean).join(" · ")}</small>
      </span>
      <small class="aside">{aside}</small>
    </>
  );
}
