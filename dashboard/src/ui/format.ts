export const SECOND = 1_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const METRES_PER_MILE = 1_852;

type Time = number | string;

const numbers = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const regions = new Intl.DisplayNames("en", { type: "region" });

export const iso = (time: Time): string => new Date(time).toISOString();
export const dateTime = (time: Time): string => iso(time).slice(0, 19).replace("T", " ");
export const timeOfDay = (time: Time): string => iso(time).slice(11, 16);
export const number = (value: number): string => numbers.format(value);
export const count = (value: number, thing: string): string => `${number(value)} ${thing}${value === 1 ? "" : "s"}`;
export const country = (code: string): string => (/^[A-Z]{2}$/.test(code) ? regions.of(code) : undefined) ?? code;

/** Without its date where that is the date of `today`. */
export function shortTime(time: Time, today: number): string {
  return iso(time).slice(0, 10) === iso(today).slice(0, 10) ? timeOfDay(time) : dateTime(time).slice(0, 16);
}

export function duration(millis: number): string {
  const minutes = Math.round(millis / MINUTE);
  if (millis < MINUTE) return `${Math.max(0, Math.round(millis / SECOND))} s`;
  if (minutes < 60) return `${minutes} min`;
  if (millis < 2 * DAY) return `${Math.floor(minutes / 60)} h${minutes % 60 ? ` ${minutes % 60} min` : ""}`;
  return millis < 730 * DAY ? `${Math.round(millis / DAY)} days` : `${Math.floor(millis / (365.25 * DAY))} years`;
}

export function distance(metres: number): string {
  return metres < METRES_PER_MILE ? `${number(Math.round(metres))} m` : `${number(metres / METRES_PER_MILE)} NM`;
}

/** In degrees and minutes, as on a chart. */
export function position(lon: number, lat: number): string {
  const angle = (value: number, width: number, sides: string): string => {
    const hundredths = Math.round(Math.abs(value) * 6_000);
    const degrees = String(Math.floor(hundredths / 6_000)).padStart(width, "0");
    return `${degrees}°${((hundredths % 6_000) / 100).toFixed(2).padStart(5, "0")}′${sides.charAt(value < 0 ? 1 : 0)}`;
  };
  return `${angle(lat, 2, "NS")} ${angle(lon, 3, "EW")}`;
}

/** Of an identifier such as `zone-entry` or `maxSpeed`. */
export function words(identifier: string): string {
  const text = identifier.replace(/[-_.]|(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  return (text.charAt(0).toUpperCase() + text.slice(1)).replace(/\b(ais|mmsi|imo|t?cpa)\b/gi, (word) =>
    word.toUpperCase(),
  );
}

/** A `datetime-local` field has no zone; ours are all in UTC. */
export const toField = (time: Time): string => iso(time).slice(0, 19);
export const fromField = (text: string): number => Date.parse(`${text}Z`);
