import { computed, signal } from "@preact/signals";
import { picklist } from "valibot";
import type { Alert } from "../alerts/alert";
import { remembered } from "../ui/remembered";

const PANEL_IDS = ["alerts", "vessels", "zones", "layers", "workbench", "maps"] as const;
export type PanelId = (typeof PANEL_IDS)[number];

type Subject =
  | { kind: "vessel"; mmsi: string }
  | { kind: "alert"; alert: Alert }
  | { kind: "zone"; id: string }
  | { kind: "feature"; title: string; source: string; properties: Record<string, unknown> };

export const panel = remembered("panel", picklist([...PANEL_IDS, "none"]), "alerts");
/** What the card beside the chart is about. */
export const inspected = signal<Subject | undefined>(undefined);
export const selectedMmsi = computed(() => (inspected.value?.kind === "vessel" ? inspected.value.mmsi : undefined));

/** On such a screen the card takes the panel's place. The style sheet has the same width. */
const narrow = matchMedia("(max-width: 1180px)");
let opener: Element | null = null;

export function openPanel(id: PanelId): void {
  panel.value = id;
  if (narrow.matches || id === "workbench") inspected.value = undefined;
}

export function togglePanel(id: PanelId): void {
  if (panel.value === id && !(narrow.matches && inspected.value)) panel.value = "none";
  else openPanel(id);
}

export function inspect(subject: Subject): void {
  if (!document.activeElement?.closest(".inspector")) opener = document.activeElement;
  inspected.value = subject;
}

/** Gives the focus back to where it came from. */
export function closeInspector(): void {
  const hadFocus = document.activeElement === document.body || document.activeElement?.closest(".inspector");
  inspected.value = undefined;
  if (!hadFocus) return;
  queueMicrotask(() => {
    const target = opener?.isConnected ? opener : document.querySelector(".panel .row, .panel h2");
    if (target instanceof HTMLElement) target.focus();
  });
}
