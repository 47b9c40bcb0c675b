import { isDark } from "../ui/theme";

/** A group of AIS's ship types. Each has an outline and a letter as well as a colour. */
export interface Kind {
  id: string;
  label: string;
  letter: string;
  /** An SVG path with the bow upwards, within 9 of the origin. */
  outline: string;
  light: string;
  dark: string;
}

const kind = (id: string, label: string, letter: string, light: string, dark: string, outline: string): Kind => ({
  id,
  label,
  letter,
  light,
  dark,
  outline,
});

const CARGO = kind("cargo", "Cargo", "C", "#1c8a4b", "#4ecb82", "M0-9 3.8-3.5V8H-3.8V-3.5Z");
const TANKER = kind("tanker", "Tanker", "T", "#d43d33", "#ff7a6e", "M0-9 4.2-3.5V4A4.2 4.2 0 0 1-4.2 4V-3.5Z");
const PASSENGER = kind("passenger", "Passenger", "P", "#1f66d6", "#66a8ff", "M0-9 4.2-2V8L0 4.5-4.2 8V-2Z");
const FAST = kind("high-speed", "High-speed", "H", "#8f7400", "#f2d14b", "M0-9 5.8 7 0 2-5.8 7Z");
const FISHING = kind("fishing", "Fishing", "F", "#cf6200", "#ffa24d", "M0-8 4-1 1.2 4 4 8H-4L-1.2 4-4-1Z");
const SERVICE = kind("service", "Tug, special", "S", "#00838f", "#45d4e0", "M0-7 5-1V5H-5V-1Z");
const LEISURE = kind("leisure", "Sailing, pleasure", "L", "#9b3fc4", "#d493f5", "M0-8 4.2 3 0 6.5-4.2 3Z");
const OTHER = kind("other", "Other, unknown", "?", "#66757f", "#a3b1bc", "M0-8 4.5 6.5H-4.5Z");

export const KINDS = [CARGO, TANKER, PASSENGER, FAST, FISHING, SERVICE, LEISURE, OTHER];

/** ITU-R M.1371, table 53. */
const TYPES: [lowest: number, highest: number, name: string, kind: Kind][] = [
  [20, 29, "Wing in ground", FAST],
  [30, 30, "Fishing", FISHING],
  [31, 32, "Towing", SERVICE],
  [33, 33, "Dredger", SERVICE],
  [34, 34, "Diving", SERVICE],
  [35, 35, "Military", SERVICE],
  [36, 36, "Sailing", LEISURE],
  [37, 37, "Pleasure craft", LEISURE],
  [40, 49, "High-speed craft", FAST],
  [50, 50, "Pilot", SERVICE],
  [51, 51, "Search and rescue", SERVICE],
  [52, 52, "Tug", SERVICE],
  [53, 53, "Port tender", SERVICE],
  [54, 54, "Anti-pollution", SERVICE],
  [55, 55, "Law enforcement", SERVICE],
  [56, 59, "Special craft", SERVICE],
  [60, 69, "Passenger", PASSENGER],
  [70, 79, "Cargo", CARGO],
  [80, 89, "Tanker", TANKER],
  [90, 99, "Other type", OTHER],
];

const BY_CODE = Array.from({ length: 100 }, (_, code) => TYPES.find(([low, high]) => low <= code && code <= high));

export const kindOf = (shipType = 0): Kind => BY_CODE[shipType]?.[3] ?? OTHER;
export const typeName = (shipType = 0): string => BY_CODE[shipType]?.[2] ?? "Unknown type";
export const colourOf = ({ light, dark }: Kind): string => (isDark.value ? dark : light);
