import { signal } from "@preact/signals";
import { messageOf } from "../service/http";

interface Notice {
  text: string;
  failure?: boolean;
  action?: { label: string; run: () => void };
}

const LIFETIME = 8_000;

export const notices = signal<Notice[]>([]);

/** A failure, and a notice with an action, stay until they are dismissed. */
export function notify(notice: Notice): void {
  notices.value = [...notices.peek().filter((other) => other.text !== notice.text), notice].slice(-3);
  if (!notice.failure && !notice.action) setTimeout(() => dismiss(notice), LIFETIME);
}

export function notifyFailure(failure: unknown): void {
  notify({ text: messageOf(failure), failure: true });
}

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}
