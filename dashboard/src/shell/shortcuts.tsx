import type { VNode } from "preact";
import { goLive, togglePlaying } from "../time/playback";
import { Facts } from "../ui/controls";
import { openDialog } from "../ui/Dialog";
import { SEARCH_ID } from "../vessels/Search";
import { runQuery } from "../workbench/session";
import { drawingTool } from "../zones/draft";
import { closeInspector, openPanel, panel } from "./navigation";
import { PANELS } from "./Panel";

const focus = (selector: string) => (): void => document.querySelector<HTMLElement>(selector)?.focus();

const SHORTCUTS: [key: string, meaning: string, action: () => void][] = [
  ["/", "Find a vessel", focus(`#${SEARCH_ID}`)],
  ...PANELS.map(({ id, label }, index): [string, string, () => void] => [
    String(index + 1),
    label,
    () => {
      openPanel(id);
      requestAnimationFrame(focus("#panel-title"));
    },
  ]),
  ["m", "Go to the map; then arrows move it, and + and - zoom", focus(".chart")],
  ["p", "Play or pause", togglePlaying],
  ["l", "Go live", goLive],
  ["?", "This list", showShortcuts],
];

export function showShortcuts(): void {
  openDialog("Keyboard", <Shortcuts />);
}

function Shortcuts(): VNode {
  const facts = SHORTCUTS.map(([key, meaning]) => [key, meaning] as const);
  return <Facts facts={[...facts, ["Esc", "Close the details, or stop drawing"], ["Ctrl+Enter", "Run the query"]]} />;
}

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || document.querySelector("dialog")) return;
  if (event.ctrlKey || event.metaKey) {
    if (event.key === "Enter" && panel.value === "workbench") runQuery();
    return;
  }
  if (event.key === "Escape") {
    if (drawingTool.value) drawingTool.value = undefined;
    else closeInspector();
    return;
  }
  const typing = "input:not([type=checkbox], [type=range]), textarea, select, .editor";
  if (event.target instanceof Element && event.target.matches(typing)) return;
  const action = SHORTCUTS.find(([key]) => key === event.key)?.[2];
  if (!action) return;
  event.preventDefault();
  action();
}
