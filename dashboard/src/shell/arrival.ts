import { computed, effect, untracked } from "@preact/signals";
import type { FeatureCollection, MultiPoint, Point } from "geojson";
import { fit, followAddress } from "../chart/chart";
import { extentOf, extentOfMost, project } from "../chart/geo";
import { mapInAddress, openMap } from "../maps/saved";
import { get } from "../service/http";
import { dataClock, hasLiveTraffic, lastFileStoredAt, status, type StoredFile } from "../service/status";
import { goLive, keepPlayback, playBack, span } from "../time/playback";
import { DAY, iso, MINUTE } from "../ui/format";
import { notify, notifyFailure } from "../ui/notices";
import { upload } from "./upload";

export const isEmpty = computed(() => status.value?.vessels === 0);
const isReached = computed(() => status.value !== undefined);

/** Decides where the chart goes: at first, when the first vessels come, and when a file has been loaded. */
export function chooseFirstView(): void {
  const map = mapInAddress();
  let placed = followAddress() || map !== null;
  let seenFile: string | null | undefined;
  if (map !== null) openMap(map).catch(notifyFailure);
  keepPlayback(placed && map === null);
  addEventListener("hashchange", followAddress);

  effect(() => {
    if (!isReached.value) return;
    const [empty, storedAt] = [isEmpty.value, lastFileStoredAt.value ?? null];
    untracked(() => {
      const file = status.value?.lastFile;
      const isNew = seenFile !== undefined && storedAt !== seenFile;
      seenFile = storedAt;
      if (empty) placed = false;
      else if (file && isNew) announce(file, placed);
      else if (file && !placed && !hasLiveTraffic.value) showFile(file);
      else if (!placed) {
        showAllVessels();
        if (file && !isRecent(file)) announce(file, true);
      }
      placed ||= !empty;
    });
  });
}

/** Someone else's file does not take a watch officer away from the live picture. */
function announce(file: StoredFile, watching: boolean): void {
  if (upload.value || !watching || !hasLiveTraffic.value) showFile(file);
  else if (!isRecent(file))
    notify({ text: `${file.name} has been loaded.`, action: { label: "Show it", run: () => showFile(file) } });
}

function isRecent({ to }: StoredFile): boolean {
  return Date.parse(status.value?.now ?? "") - Date.parse(to) < 15 * MINUTE;
}

function showFile(file: StoredFile): void {
  if (isRecent(file)) goLive();
  else playBack({ from: Date.parse(file.from), to: Date.parse(file.to) }, Date.parse(file.busiest));
  fit(extentOf(file.bbox));
}

/** Goes by a sample of the vessels of the picture's time. */
export function showAllVessels(): void {
  const limit = 2_000;
  const sample = span.value
    ? get<FeatureCollection<MultiPoint>>("api/playback", {
        from: iso(span.value.from),
        to: iso(span.value.to),
        frames: 1,
      })
    : get<FeatureCollection<Point>>("ogc/collections/vessels/items", {
        limit,
        datetime: `${iso(Math.max(0, (dataClock.value ?? 0) - DAY))}/..`,
      });
  sample.then(({ features }) => {
    const places = features.map(({ geometry }) => {
      const [lon = 0, lat = 0] = geometry.coordinates.flat();
      return project(lon, lat);
    });
    if (places.length > 0) fit(extentOfMost(places), { maxZoom: 12 });
  }, notifyFailure);
}
