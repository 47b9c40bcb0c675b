import { computed } from "@preact/signals";
import * as v from "valibot";
import { sight } from "../chart/chart";
import { nearestCopy } from "../chart/geo";
import { present } from "../service/status";
import { selectedMmsi } from "../shell/navigation";
import { pastVessels } from "../time/history";
import { moment, span } from "../time/playback";
import { HOUR } from "../ui/format";
import { remembered } from "../ui/remembered";
import { liveVessels } from "./fleet";
import type { Vessel } from "./vessel";

export const filterSchema = v.object({
  hiddenKinds: v.optional(v.array(v.string()), []),
  flag: v.optional(v.string(), ""),
  minSpeed: v.optional(v.number()),
  maxSpeed: v.optional(v.number()),
  /** 0 for any age. */
  heardWithinHours: v.optional(v.number(), 24),
});

export const NO_FILTER = v.parse(filterSchema, {});
export const vesselFilter = remembered("filter", filterSchema, NO_FILTER, true);

const COARSE = 10_000;
const coarsePresent = computed(() => Math.floor(present.value / COARSE) * COARSE);

/** The time of the picture, live or played back. */
export const pictureTime = computed(() => (span.value ? moment.value : coarsePresent.value));
export const allVessels = computed(() => (span.value ? pastVessels.value : liveVessels.value));

/** Those that pass the filter, and the selected one. */
export const shownVessels = computed(() => {
  const { hiddenKinds, flag, minSpeed, maxSpeed, heardWithinHours } = vesselFilter.value;
  const oldest = heardWithinHours ? pictureTime.value - heardWithinHours * HOUR : -Infinity;
  const selected = selectedMmsi.value;
  return allVessels.value.filter(
    ({ kind, particulars, speed = NaN, heardAt }) =>
      particulars.mmsi === selected ||
      (heardAt >= oldest &&
        !hiddenKinds.includes(kind.id) &&
        (!flag || particulars.flag === flag) &&
        (minSpeed === undefined || speed >= minSpeed) &&
        (maxSpeed === undefined || speed <= maxSpeed)),
  );
});

export function inSight(vessels: Vessel[]): Vessel[] {
  const [left = 0, bottom = 0, right = 0, top = 0] = sight.value?.extent ?? [];
  const middle = (left + right) / 2;
  return vessels.filter(
    ({ x, y }) => y >= bottom && y <= top && Math.abs(nearestCopy(x, middle) - middle) <= right - middle,
  );
}

export const countFilteredOut = computed(() =>
  allVessels.value.length === shownVessels.value.length
    ? 0
    : inSight(allVessels.value).length - inSight(shownVessels.value).length,
);
