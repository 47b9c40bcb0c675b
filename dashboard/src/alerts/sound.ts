import { signal } from "@preact/signals";
import { boolean } from "valibot";
import { remembered } from "../ui/remembered";
import type { Severity } from "./alert";

/** In hertz. The graver, the more of them. */
const TONES: Record<Severity, number[]> = { critical: [988, 740, 988, 740], warning: [660, 880], info: [660] };
const BEAT = 0.18;

export const soundOn = remembered("sound", boolean(), false);
/** A browser lets a page make no sound until its user has touched it. */
export const soundAllowed = signal(false);

let audio: AudioContext | undefined;
let sounding: { until: number; tones: number } | undefined;

for (const gesture of ["pointerup", "keydown"]) {
  addEventListener(gesture, () => (soundAllowed.value = true), { once: true });
}

/** A burst of alerts sounds once, unless a graver one comes. */
export function sound(severity: Severity): void {
  const tones = TONES[severity];
  if (!soundOn.value || !soundAllowed.value) return;
  if (sounding && performance.now() < sounding.until && tones.length <= sounding.tones) return;
  sounding = { until: performance.now() + 2_000, tones: tones.length };
  const context = (audio ??= new AudioContext());
  tones.forEach((frequency, index) => {
    const start = context.currentTime + index * BEAT;
    const tone = new OscillatorNode(context, { frequency });
    const volume = new GainNode(context, { gain: 0 });
    volume.gain.setValueAtTime(0.25, start).exponentialRampToValueAtTime(0.001, start + BEAT);
    tone.connect(volume).connect(context.destination);
    tone.start(start);
    tone.stop(start + BEAT);
  });
}
