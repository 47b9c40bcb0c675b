import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button, Form } from "./controls";

const shown = signal<{ title: string; content: ComponentChildren } | undefined>(undefined);

export function openDialog(title: string, content: ComponentChildren): void {
  shown.value = { title, content };
}

export function closeDialog(): void {
  document.querySelector("dialog")?.close();
}

export function confirmDeletion(title: string, consequence: string, deletion: () => Promise<void>): void {
  openDialog(
    title,
    <Form action={() => deletion().then(closeDialog)}>
      <p>{consequence}</p>
      <div class="actions">
        <Button label="Keep it" onClick={closeDialog} />
        <Button label="Delete" look="danger" />
      </div>
    </Form>,
  );
}

/** The one modal dialog. The browser traps the focus in it, and gives it back. */
export function Dialog(): VNode | null {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => element.current?.showModal(), [shown.value]);
  if (!shown.value) return null;
  return (
    <dialog ref={element} aria-labelledby="dialog-title" onClose={() => (shown.value = undefined)}>
      <header class="heading">
        <h2 id="dialog-title">{shown.value.title}</h2>
        <Button label="Close" icon={X} look="icon" onClick={closeDialog} />
      </header>
      {shown.value.content}
    </dialog>
  );
}
