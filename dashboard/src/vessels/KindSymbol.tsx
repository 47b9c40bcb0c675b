import type { VNode } from "preact";
import { colourOf, type Kind } from "./kinds";

export function KindSymbol({ kind, opacity }: { kind: Kind; opacity?: number }): VNode {
  return (
    <svg class="symbol" viewBox="-10 -10 20 20" aria-hidden="true">
      <path d={kind.outline} fill={colourOf(kind)} opacity={opacity} transform="rotate(35)" />
    </svg>
  );
}
