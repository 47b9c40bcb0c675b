import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const PROGRAM = process.env.PELORUS_PROGRAM ?? fileURLToPath(new URL("../../../pelorus", import.meta.url));

export interface Fix {
  mmsi: number;
  lon: number;
  lat: number;
  name?: string;
  shipType?: number;
  knots?: number;
  secondsAgo?: number;
}

/** `pelorus serve`, on a PostGIS and a Kafka of its own. */
export class Service {
  url = "";
  token = "";
  private process?: ChildProcess;
  private readonly data = mkdtempSync(join(tmpdir(), "pelorus-"));

  constructor(private readonly options: string[] = []) {
    chmodSync(this.data, 0o755);
  }

  /** On the same port again, after a stop. */
  async start(...further: string[]) {
    const port = this.url ? new URL(this.url).port : "0";
    const child = spawn(PROGRAM, [
      "serve",
      "--port",
      port,
      "--data-dir",
      join(this.data, "data"),
      ...this.options,
      ...further,
    ]);
    this.process = child;
    let printed = "";
    this.url = await new Promise((resolve, reject) => {
      const read = (chunk: Buffer) => {
        printed += chunk;
        const ready = /ready at (\S+)\s/.exec(printed);
        if (ready) resolve(ready[1]);
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.on("exit", () => reject(new Error(`The service ended:\n${printed}`)));
    });
  }

  async stop() {
    if (this.process?.kill()) await once(this.process, "exit");
    this.process = undefined;
  }

  async discard() {
    await this.stop();
    rmSync(this.data, { recursive: true });
  }

  /** Runs a command on its data directory, and gives what that prints. */
  async run(...command: string[]) {
    const { stdout } = await promisify(execFile)(PROGRAM, [...command, "--data-dir", join(this.data, "data")]);
    return stdout.trim();
  }

  /** A GET, or with a body a POST. */
  async call(path: string, body?: string | object) {
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    const response = await fetch(this.url + path, {
      method: body ? "POST" : "GET",
      body: text,
      headers: { Authorization: `Bearer ${this.token}` },
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }

  /** Of vessels that head east. */
  report(...fixes: Fix[]) {
    const rows = fixes.map(({ mmsi, lon, lat, name = "", shipType = 70, knots = 10, secondsAgo = 0 }) =>
      [
        new Date(Date.now() - secondsAgo * 1000).toISOString(),
        mmsi,
        lon,
        lat,
        knots,
        90,
        90,
        `"${name}"`,
        shipType,
      ].join(),
    );
    return this.call("/api/ingest", ["time,mmsi,lon,lat,sog,cog,heading,name,shiptype", ...rows].join("\n"));
  }
}
