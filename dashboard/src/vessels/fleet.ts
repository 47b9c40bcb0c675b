import { signal } from "@preact/signals";
import { get } from "../service/http";
import { dependOn, keepLoaded } from "../service/load";
import { onEvent, opening } from "../service/stream";
import { MINUTE } from "../ui/format";
import { ticks } from "../ui/ticks";
import { vesselOf, type Vessel, type VesselFeature } from "./vessel";

/** The vessels around the view, at their newest positions. */
export const liveVessels = signal<Vessel[]>([]);

let fleet = new Map<string, Vessel>();
/** Those that have come by the stream since the last picture was asked for, and so are no older than it. */
let streamed = new Map<string, Vessel>();
let publishing: number | undefined;

export function followFleet(): void {
  // The stream does not tell of a vessel that has left the box, nor of new particulars alone.
  const refresh = ticks(2 * MINUTE);
  onEvent("position", (data) => {
    const vessel = vesselOf(data as VesselFeature);
    if (!vessel) return;
    fleet.set(vessel.particulars.mmsi, vessel);
    streamed.set(vessel.particulars.mmsi, vessel);
    publishing ??= window.setTimeout(publish, fleet.size > 5_000 ? 1_000 : 100);
  });
  keepLoaded(async (signal) => {
    dependOn(refresh.value);
    if (!opening.value) return;
    streamed = new Map();
    const { features } = await get<{ features: VesselFeature[] }>(
      "api/vessels",
      { bbox: opening.value.box.join() },
      signal,
    );
    fleet = new Map(streamed);
    for (const vessel of features.map(vesselOf)) {
      if (vessel && vessel.heardAt >= (streamed.get(vessel.particulars.mmsi)?.heardAt ?? 0)) {
        fleet.set(vessel.particulars.mmsi, vessel);
      }
    }
    publish();
  });
}

function publish(): void {
  publishing = undefined;
  liveVessels.value = [...fleet.values()];
}
