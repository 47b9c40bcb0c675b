import { Funnel, Minus, Plus, Scan } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { chart, view } from "../chart/chart";
import { shownTiles } from "../layers/tiles";
import { lostSince } from "../service/status";
import { TimeBar } from "../time/TimeBar";
import { Button } from "../ui/controls";
import { count } from "../ui/format";
import { Legend } from "../vessels/Legend";
import { countFilteredOut } from "../vessels/picture";
import { drawingTool, shownDraft } from "../zones/draft";
import { isEmpty, showAllVessels } from "./arrival";
import { openPanel, panel } from "./navigation";
import { Notices } from "./Notices";
import { tooltip } from "./pointer";
import { upload } from "./upload";
import { Welcome } from "./Welcome";

export function ChartArea(): VNode {
  const target = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => chart.setTarget(target.current ?? undefined), []);
  const zoom = (steps: number) => (): void => view.animate({ zoom: (view.getZoom() ?? 0) + steps, duration: 200 });
  const busy = upload.value ?? drawingTool.value ?? shownDraft.value ?? panel.value === "workbench";
  return (
    <main class={`chart-area ${lostSince.value === undefined ? "" : "outdated"}`}>
      <div
        ref={target}
        class="chart"
        tabIndex={0}
        role="application"
        aria-label="Map. Arrow keys move it; plus and minus zoom."
      />
      <div class="zoom floating">
        <Button label="Zoom in" icon={Plus} look="icon" onClick={zoom(1)} />
        <Button label="Zoom out" icon={Minus} look="icon" onClick={zoom(-1)} />
        <Button label="Show all vessels" icon={Scan} look="icon" onClick={showAllVessels} />
      </div>
      {!isEmpty.value && <Legend />}
      {!isEmpty.value && <TimeBar />}
      {isEmpty.value && !busy && <Welcome />}
      <FilterReminder />
      <Credits />
      <Tooltip />
      <Notices />
    </main>
  );
}

/** So that nobody takes a filtered picture for the whole. */
function FilterReminder(): VNode | null {
  if (countFilteredOut.value === 0) return null;
  return (
    <div class="filtered floating">
      <Button
        label={`${count(countFilteredOut.value, "vessel")} hidden`}
        icon={Funnel}
        look="quiet"
        onClick={() => openPanel("vessels")}
      />
    </div>
  );
}

function Credits(): VNode {
  const credits = new Set([
    "Natural Earth",
    ...shownTiles.value.map(({ attribution }) => attribution),
    "Not for navigation",
  ]);
  return <small class="credits">{[...credits].filter(Boolean).join(" · ")}</small>;
}

function Tooltip(): VNode | null {
  if (!tooltip.value) return null;
  const [left = 0, top = 0] = tooltip.value.pixel;
  const flipped = left > (chart.getSize()?.[0] ?? 0) / 2;
  return (
    <div class={`tooltip ${flipped ? "flipped" : ""}`} role="tooltip" style={{ left, top }}>
      {tooltip.value.label}
    </div>
  );
}
