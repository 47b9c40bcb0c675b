import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export function chromiumPath() {
  const found =
    process.env.PELORUS_CHROMIUM ??
    (process.env.PATH ?? "")
      .split(delimiter)
      .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")])
      .find((path) => existsSync(path));
  if (!found) throw new Error("There is no chromium on the PATH. Install it, or name it in PELORUS_CHROMIUM.");
  return found;
}
