import { useSignal } from "@preact/signals";
import { FileUp } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { may } from "../service/session";
import { Button } from "../ui/controls";
import { chooseFiles, ingest } from "./upload";

/** What an empty service shows. */
export function Welcome(): VNode {
  return (
    <div class="welcome floating stack">
      <FileUp size={28} aria-hidden />
      <h2>No vessels yet</h2>
      {may("feeder") && <p>Drop a file of AIS anywhere on this page: NMEA, CSV or JSON, plain or compressed.</p>}
      {may("feeder") && <Button label="Choose a file" look="primary" onClick={chooseFiles} />}
      <dl class="ways">
        <dt>From the command line</dt>
        <dd>
          <code>pelorus ingest day.nmea.gz</code>
        </dd>
        <dt>From a receiver</dt>
        <dd>
          <code>pelorus ingest udp://:10110</code>
        </dd>
        <dt>Simulated traffic</dt>
        <dd>
          <code>pelorus demo</code>
        </dd>
      </dl>
    </div>
  );
}

/** Makes the whole page take dropped files. */
export function DropTarget(): VNode | null {
  const depth = useSignal(0);
  useEffect(() => {
    const stop = new AbortController();
    const on = (type: "dragenter" | "dragleave" | "dragover" | "drop", handle: (files: File[]) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        handle([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: stop.signal, capture: true });
    };
    on("dragenter", () => depth.value++);
    on("dragleave", () => (depth.value = Math.max(0, depth.value - 1)));
    on("dragover", () => undefined);
    on("drop", (files) => {
      depth.value = 0;
      ingest(files);
    });
    return () => stop.abort();
  }, []);
  return depth.value > 0 ? <div class="drop-target">Drop files of AIS to load them</div> : null;
}
