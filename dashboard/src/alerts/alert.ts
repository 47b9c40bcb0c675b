import type { Pair } from "../chart/geo";
import { words } from "../ui/format";

/** The gravest first. */
export const SEVERITIES = ["critical", "warning", "info"] as const;
export type Severity = (typeof SEVERITIES)[number];

export const ALERT_TYPES = [
  "ais-gap",
  "collision-risk",
  "dark-vessel",
  "distress",
  "drifting",
  "encounter",
  "identity-change",
  "loitering",
  "off-route",
  "position-jump",
  "rule",
  "shared-mmsi",
  "sudden-stop",
  "zone-dwell",
  "zone-entry",
  "zone-sea-state",
  "zone-speed",
  "zone-vessel-type",
];

export interface Alert {
  id: string;
  type: string;
  rule?: string;
  severity: Severity;
  state: "open" | "closed" | "withdrawn";
  vessels: string[];
  zone: string | null;
  start: string;
  end: string | null;
  raisedAt: string;
  message: string;
  position?: Pair | null;
  acknowledged: { at: string; comment?: string | null } | null;
  evidence: {
    measured: Record<string, unknown>;
    thresholds: Record<string, unknown>;
    positions: { role: string; mmsi?: string; time: string; lon: number; lat: number; speed?: number }[];
  };
}

export const titleOf = ({ rule, type }: Alert): string => words(rule ?? type);

export function byUrgency(a: Alert, b: Alert): number {
  const graver = SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
  const stillOpen = Number(b.state === "open") - Number(a.state === "open");
  return graver || stillOpen || Date.parse(b.raisedAt) - Date.parse(a.raisedAt) || a.id.localeCompare(b.id);
}
