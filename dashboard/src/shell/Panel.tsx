import { Bell, Layers, MapIcon, PanelLeftClose, Pentagon, Ship, SquareTerminal, type LucideIcon } from "lucide-preact";
import type { FunctionComponent, VNode } from "preact";
import { AlertsPanel, SoundSwitch } from "../alerts/AlertsPanel";
import { hasOlder, unacknowledgedCount } from "../alerts/log";
import { LayersPanel } from "../layers/LayersPanel";
import { MapsPanel } from "../maps/MapsPanel";
import { may } from "../service/session";
import { Button, Failure } from "../ui/controls";
import { useLoaded } from "../ui/useLoaded";
import { VesselsPanel } from "../vessels/VesselsPanel";
import { ZonesPanel } from "../zones/ZonesPanel";
import { panel, togglePanel, type PanelId } from "./navigation";

export const PANELS: { id: PanelId; label: string; icon: LucideIcon; content: FunctionComponent }[] = [
  { id: "alerts", label: "Alerts", icon: Bell, content: AlertsPanel },
  { id: "vessels", label: "Vessels", icon: Ship, content: VesselsPanel },
  { id: "zones", label: "Zones", icon: Pentagon, content: ZonesPanel },
  { id: "layers", label: "Layers", icon: Layers, content: LayersPanel },
  { id: "workbench", label: "Workbench", icon: SquareTerminal, content: LazyWorkbench },
  { id: "maps", label: "Maps", icon: MapIcon, content: MapsPanel },
];

/** The editor is half of all the code, and many never open it. */
function LazyWorkbench(): VNode | null {
  if (!may("analyst")) return <p class="empty">The workbench needs the role analyst.</p>;
  return <LoadingWorkbench />;
}

function LoadingWorkbench(): VNode | null {
  const module = useLoaded(() => import("../workbench/Workbench").catch(() => null)).value;
  if (module === null) return <Failure text="The workbench could not be loaded. Reload the page." />;
  return module ? <module.Workbench /> : null;
}

export function Rail(): VNode {
  const waiting = unacknowledgedCount.value;
  return (
    <nav class="rail" aria-label="Panels">
      {PANELS.map(({ id, label, icon: Icon }, index) => (
        <button
          key={id}
          aria-pressed={panel.value === id}
          title={`${label} (${index + 1})`}
          onClick={() => togglePanel(id)}
        >
          <Icon size={20} aria-hidden />
          {label}
          {id === "alerts" && waiting > 0 && (
            <span class="badge">{waiting > 99 || hasOlder.value ? `${Math.min(99, waiting)}+` : waiting}</span>
          )}
        </button>
      ))}
    </nav>
  );
}

export function Panel(): VNode | null {
  const chosen = PANELS.find(({ id }) => id === panel.value);
  if (!chosen) return null;
  return (
    <aside class={`panel ${chosen.id}-panel`} aria-labelledby="panel-title">
      <header class="heading">
        <h2 id="panel-title" tabIndex={-1}>
          {chosen.label}
        </h2>
        {chosen.id === "alerts" && <SoundSwitch />}
        <Button label="Close the panel" icon={PanelLeftClose} look="icon" onClick={() => (panel.value = "none")} />
      </header>
      <chosen.content />
    </aside>
  );
}
