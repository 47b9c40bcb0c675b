import { computed } from "@preact/signals";
import { isDark } from "../ui/theme";

/** The colours of what is drawn on canvas. The sea's is in the style sheet. */
const LIGHT = {
  land: "#f3f0e7",
  shore: "#a9b4b8",
  ink: "#16232e",
  faint: "#506474",
  halo: "#ffffff",
  accent: "#0b6bcb",
  zone: "#a62ba0",
  critical: "#c8202f",
  warning: "#a85b00",
  info: "#0b6bcb",
  series: ["#5b3fd1", "#00796b", "#c2410c", "#b0186d", "#4d6b00", "#0369a1"],
  density: ["#f6d36b", "#f6a445", "#ea6a3a", "#c73654", "#7d1d6b"],
  grid: ["#f4f9d8", "#cdebb4", "#92d4b9", "#52b7c3", "#2b8fbf", "#2a60a8", "#2c3590", "#3a1470"],
};

const DARK: typeof LIGHT = {
  land: "#242f39",
  shore: "#43535f",
  ink: "#e6edf3",
  faint: "#9db0c0",
  halo: "#0b1620",
  accent: "#62b2ff",
  zone: "#e58ae0",
  critical: "#ff7079",
  warning: "#ffb84d",
  info: "#62b2ff",
  series: ["#b3a1ff", "#4fd8c4", "#ffa072", "#ff8cc6", "#b9d959", "#6ccaff"],
  density: ["#3b3b8f", "#7b3fa0", "#c84e84", "#f58a52", "#fde27a"],
  grid: ["#14264a", "#1c4270", "#1f6488", "#228691", "#35a78b", "#6cc476", "#b5dc5c", "#f5ea68"],
};

export type Palette = typeof LIGHT;

export const palette = computed(() => (isDark.value ? DARK : LIGHT));

export const LABEL_FONT = '500 11px "Inter Variable", sans-serif';

export function seriesColour(index: number): string {
  return palette.value.series[index % palette.value.series.length] ?? palette.value.accent;
}

/** Of a colour written `#rrggbb`. */
export function translucent(colour: string, opacity: number): string {
  return (
    colour +
    Math.round(opacity * 255)
      .toString(16)
      .padStart(2, "0")
  );
}
