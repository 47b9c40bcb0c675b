import { X } from "lucide-preact";
import type { VNode } from "preact";
import { announcement } from "../alerts/log";
import { Button } from "../ui/controls";
import { dismiss, notices } from "../ui/notices";
import { upload } from "./upload";

export function Notices(): VNode {
  return (
    <div class="notices" aria-live="polite">
      {upload.value && (
        <div class="notice floating">
          <p>
            {upload.value.share < 1 ? "Sending" : "Storing and analysing"} {upload.value.name} …
          </p>
          <progress
            aria-label="Upload"
            {...(upload.value.share < 1 ? { value: upload.value.share } : {})}
            key={upload.value.share < 1}
          />
        </div>
      )}
      {notices.value.map((notice) => (
        <div
          key={notice.text}
          class={`notice floating ${notice.failure ? "failed" : ""}`}
          role={notice.failure ? "alert" : undefined}
        >
          <p>{notice.text}</p>
          {notice.action && (
            <Button
              label={notice.action.label}
              look="primary"
              onClick={() => {
                notice.action?.run();
                dismiss(notice);
              }}
            />
          )}
          <Button label="Dismiss" icon={X} look="icon" onClick={() => dismiss(notice)} />
        </div>
      ))}
      <p class="unseen">{announcement}</p>
    </div>
  );
}
