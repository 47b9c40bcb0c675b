import { computed, effect, signal } from "@preact/signals";
import { picklist } from "valibot";
import { remembered } from "./remembered";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(darkSystem.matches);
darkSystem.addEventListener("change", (event) => (systemIsDark.value = event.matches));

const choice = remembered("theme", picklist(["system", "light", "dark"]), "system");

export const isDark = computed(() => (choice.value === "system" ? systemIsDark.value : choice.value === "dark"));

/** Going back to the system's theme follows the system again. */
export function toggleTheme(): void {
  choice.value = isDark.value !== systemIsDark.value ? "system" : isDark.value ? "light" : "dark";
}

effect(() => {
  document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
});
