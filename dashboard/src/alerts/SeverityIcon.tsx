import { Info, OctagonAlert, TriangleAlert } from "lucide-preact";
import type { VNode } from "preact";
import type { Severity } from "./alert";

const ICONS = { critical: OctagonAlert, warning: TriangleAlert, info: Info };

export function SeverityIcon({ severity }: { severity: Severity }): VNode {
  const Icon = ICONS[severity];
  return <Icon size={18} class={`severity ${severity}`} aria-hidden />;
}
