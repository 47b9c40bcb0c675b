import { signal } from "@preact/signals";
import { address, messageOf, Refusal } from "../service/http";
import { refreshStatus } from "../service/status";
import { count, number } from "../ui/format";
import { notify } from "../ui/notices";

interface Summary {
  stored: number;
  duplicates: number;
  vessels: number;
  rejected: Record<string, number>;
  firstRejections?: { line: number; detail: string }[];
  notes?: string[];
}

/** The file that is on its way, and the share of it that is sent. */
export const upload = signal<{ name: string; share: number } | undefined>(undefined);

let queue = Promise.resolve();

export function chooseFiles(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => ingest([...(input.files ?? [])]);
  input.click();
}

/** Sends files of AIS, one after the other. */
export function ingest(files: File[]): void {
  for (const file of files) {
    queue = queue.then(async () => {
      upload.value = { name: file.name, share: 0 };
      try {
        notify(describe(file.name, await post(file)));
      } catch (failure) {
        notify({ text: messageOf(failure), failure: true });
      }
      await refreshStatus();
      upload.value = undefined;
    });
  }
}

/** `fetch` cannot tell how far an upload has got. */
function post(file: File): Promise<Summary> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", address("api/ingest", { name: file.name }));
    request.upload.onprogress = ({ loaded, total }) => (upload.value = { name: file.name, share: loaded / total });
    request.onerror = () =>
      reject(new Refusal(`${file.name} could not be sent. It may be a folder, or too large, or the service is down.`));
    request.onload = () => {
      if (request.status === 200) resolve(JSON.parse(request.responseText) as Summary);
      else reject(Refusal.of(request.status, request.responseText));
    };
    request.send(file);
  });
}

function describe(name: string, summary: Summary): { text: string; failure: boolean } {
  const rejected = Object.values(summary.rejected).reduce((sum, lines) => sum + lines, 0);
  const first = summary.firstRejections?.[0];
  const sentences = [
    `${name}: ${count(summary.stored, "new position")} of ${count(summary.vessels, "vessel")}.`,
    summary.duplicates > 0 && `Known already: ${number(summary.duplicates)}.`,
    rejected > 0 &&
      `${count(rejected, "line")} could not be read${first ? `; line ${first.line}: ${first.detail}` : ""}.`,
    ...(summary.notes ?? []),
  ];
  return { text: sentences.filter(Boolean).join(" "), failure: rejected > 0 && summary.vessels === 0 };
}
