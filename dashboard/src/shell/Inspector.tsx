import { X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "../ui/controls";
import { closeInspector } from "./navigation";

interface Props {
  title: string;
  subtitle: string;
  icon?: VNode;
  children?: ComponentChildren;
}

/** The card beside the chart. It takes the focus when it opens. */
export function Inspector({ title, subtitle, icon, children }: Props): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useLayoutEffect(() => heading.current?.focus(), []);
  return (
    <aside class="inspector" aria-label="Details">
      <header class="heading">
        {icon}
        <div class="row-text">
          <h2 ref={heading} tabIndex={-1}>
            {title}
          </h2>
          <small>{subtitle}</small>
        </div>
        <Button label="Close the details" icon={X} look="icon" onClick={closeInspector} />
      </header>
      <div class="scroll">{children}</div>
    </aside>
  );
}
