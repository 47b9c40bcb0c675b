import type { VNode } from "preact";
import { boolean } from "valibot";
import { palette } from "../chart/palette";
import { densest } from "../layers/density";
import { detections } from "../layers/detections";
import { gridIsUnknown, shownGrid } from "../layers/grids";
import { span } from "../time/playback";
import { duration, number } from "../ui/format";
import { remembered } from "../ui/remembered";
import { kindOf, KINDS } from "./kinds";
import { KindSymbol } from "./KindSymbol";
import { STALE_AFTER } from "./layer";

const open = remembered("legend", boolean(), innerWidth > 1100);

export function Legend(): VNode {
  return (
    <details class="legend floating" open={open.value} onToggle={(event) => (open.value = event.currentTarget.open)}>
      <summary>Legend</summary>
      <ul>
        {KINDS.map((kind) => (
          <li key={kind.id}>
            <KindSymbol kind={kind} />
            {kind.label}
          </li>
        ))}
        <li>
          <svg class="symbol" viewBox="-10 -10 20 20" aria-hidden="true">
            <circle r="5" fill={palette.value.faint} />
          </svg>
          Still, no heading
        </li>
        <li>
          <KindSymbol kind={kindOf()} opacity={0.4} />
          Silent for {duration(STALE_AFTER)}
        </li>
        {detections.value.length > 0 && (
          <>
            <li>
              <Cross colour={palette.value.critical} />
              Dark vessel
            </li>
            <li>
              <Cross colour={palette.value.faint} />
              Other detection
            </li>
          </>
        )}
      </ul>
      {shownGrid.value && (
        <div class="ramp">
          <span>
            {shownGrid.value.title || shownGrid.value.name}
            {gridIsUnknown.value && ": unknown here at this time"}
          </span>
          <i style={{ background: `linear-gradient(90deg, ${palette.value.grid.join()})` }} />
          <span>{number(shownGrid.value.lowest ?? 0)}</span>
          <span>
            {number(shownGrid.value.highest ?? 0)} {shownGrid.value.unit}
          </span>
        </div>
      )}
      {densest.value && (
        <div class="ramp">
          <span>Vessels a cell, {span.value ? "in the span" : "last 24 h"}</span>
          <i style={{ background: `linear-gradient(90deg, ${palette.value.density.join()})` }} />
          <span>1</span>
          <span>{number(densest.value)}</span>
        </div>
      )}
    </details>
  );
}

function Cross({ colour }: { colour: string }): VNode {
  return (
    <svg class="symbol" viewBox="-10 -10 20 20" aria-hidden="true">
      <path d="M-4-4 4 4M-4 4 4-4" stroke={colour} stroke-width="2" />
    </svg>
  );
}
