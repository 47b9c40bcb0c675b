import { computed } from "@preact/signals";
import { Anchor, CirclePause, Crosshair, History, Route } from "lucide-preact";
import type { VNode } from "preact";
import { LoadedAlerts } from "../alerts/LoadedAlerts";
import { fitShapes, goTo } from "../chart/chart";
import { project, shapeOf, unproject } from "../chart/geo";

import { Inspector } from "../shell/Inspector";
import { selectedMmsi } from "../shell/navigation";
import { playBack, span, togglePlaying } from "../time/playback";
import { Button, Facts, Select } from "../ui/controls";
import { country, dateTime, duration, position, shortTime } from "../ui/format";

import { kindOf, typeName } from "./kinds";
import { KindSymbol } from "./KindSymbol";
import { STALE_AFTER } from "./layer";
import { allVessels, pictureTime } from "./picture";
import { SpeedChart } from "./SpeedChart";
import { lengthOf, trackHours, voyage, type Halt } from "./track";
import { nameOf, vesselOf, type Report } from "./vessel";

/** ITU-R M.1371's navigational statuses, by their codes. */
const STATUSES = [
  "Under way using engine",
  "At anchor",
  "Not under command",
  "Restricted manoeuvrability",
  "Constrained by draught",
  "Moored",
  "Aground",
  "Fishing",
  "Under way sailing",
  undefined,
  undefined,
  "Towing astern",
  "Pushing or towing alongside",
  undefined,
  "Distress beacon active",
];

const selected = computed(
  () =>
    allVessels.value.find(({ particulars }) => particulars.mmsi === selectedMmsi.value) ??
    (voyage.value && !span.value ? vesselOf(voyage.value.vessel) : undefined),
);

export function VesselCard({ mmsi }: { mmsi: string }): VNode {
  const report: Report = voyage.value?.vessel.properties ?? selected.peek()?.particulars ?? { mmsi };
  const { shipType, flag, length, beam, draught } = report;

  return (
    <Inspector
      title={nameOf(report)}
      subtitle={[typeName(shipType), flag && country(flag), report.simulated && "simulated"]
        .filter(Boolean)
        .join(" · ")}
      icon={<KindSymbol kind={kindOf(shipType)} />}
    >
      <section class="stack">
        <Motion />
        <Facts
          facts={[
            ["Status", !span.value && STATUSES[report.status ?? -1]],
            ["Destination", report.destination],
            ["ETA", report.eta],
            ["MMSI", mmsi],
            ["IMO number", report.imo],
            ["Call sign", report.callSign],
            ["Size", length && beam ? `${length} × ${beam} m` : undefined],
            ["Draught", draught ? `${draught} m` : undefined],
            ["AIS class", report.aisClass],
          ]}
        />
      </section>
      <VoyageSection />
      <LoadedAlerts of={{ mmsi }} />
    </Inspector>
  );
}

function Motion(): VNode {
  const vessel = selected.value;
  if (!vessel) return <p class="hint">{span.value ? "It is not in view at this moment." : "It has no position."}</p>;
  const age = pictureTime.value - vessel.heardAt;
  const gauge = (name: string, value: string | undefined, unit: string): VNode => (
    <div>
      <dt>{name}</dt>
      <dd>{value === undefined ? "–" : value + unit}</dd>
    </div>
  );
  return (
    <>
      <dl class="gauges">
        {gauge("Speed", vessel.speed?.toFixed(1), " kn")}
        {gauge("Course", vessel.course?.toFixed(0).padStart(3, "0"), "°")}
        {gauge("Heading", vessel.heading?.toFixed(0).padStart(3, "0"), "°")}
      </dl>
      <Facts
        facts={[
          ["Position", position(...unproject([vessel.x, vessel.y]))],
          [span.value ? "At" : "Reported", `${dateTime(vessel.heardAt)} UTC`],
          ["Silent for", age > STALE_AFTER && duration(age)],
        ]}
      />
    </>
  );
}

function VoyageSection(): VNode | null {
  if (!voyage.value) return null;
  const { track, stops, passages, during } = voyage.value;
  const halts = [...track.portCalls, ...stops.filter(({ port }) => !port)].sort(
    (a, b) => Date.parse(b.start) - Date.parse(a.start),
  );
  const centre = (): void => selected.value && goTo([selected.value.x, selected.value.y]);
  const showWhole = (): void => fitShapes(track.features.map(({ geometry }) => shapeOf(geometry)));
  const replay = (): void => {
    playBack(during);
    togglePlaying();
    showWhole();
  };
  const show = ({ position, port }: Halt): void => {
    const place = position ?? stops.find((stop) => stop.port === port)?.position;
    if (place) goTo(project(...place));
  };
  return (
    <>
      <section class="stack">
        <div class="line">
          <h3>Track, and speed in knots</h3>
          {!span.value && (
            <Select
              label="Length of the track"
              bare
              value={String(trackHours.value)}
              options={[3, 24, 168, 720].map((hours) => [String(hours), duration(hours * 3_600_000)])}
              onChange={(hours) => (trackHours.value = Number(hours))}
            />
          )}
        </div>
        <SpeedChart passages={passages} during={during} />
        <div class="chips">
          <Button label="Centre" icon={Crosshair} onClick={centre} />
          <Button label="Whole track" icon={Route} onClick={showWhole} />
          <Button label="Replay" icon={History} onClick={replay} />
        </div>
      </section>
      <div class="list-heading">
        <h3>Stops and port calls</h3>
      </div>
      <ul class="rows" aria-label="Stops and port calls">
        {halts.map((halt) => (
          <li key={`${halt.start} ${halt.port ?? ""}`}>
            <button class="row" onClick={() => show(halt)}>
              {halt.port ? <Anchor size={16} aria-hidden /> : <CirclePause size={16} aria-hidden />}
              <span class="row-text">
                <strong>{halt.port ? `Call at ${halt.port}` : "Stop"}</strong>
                <small>From {shortTime(halt.start, during.to)}</small>
              </span>
              <small class="aside">{lengthOf(halt, during.to) + (halt.ongoing ? " so far" : "")}</small>
            </button>
          </li>
        ))}
      </ul>
      {halts.length === 0 && <p class="empty">None in this span.</p>}
    </>
  );
}
