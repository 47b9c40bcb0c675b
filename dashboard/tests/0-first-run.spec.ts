// The first file by name, since it needs the service empty.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { details, expect, openPanel, press, test } from "./support/fixtures";

async function drop(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("an empty service says how to add data, and goes to the place and time of a dropped file", async ({
  page,
  chart,
  allowedErrors,
}) => {
  await page.goto("/");
  await expect(page.getByRole("heading", { name: "No vessels yet" })).toBeVisible();

  allowedErrors.push(/status of 400/);
  await drop(page, "letter.txt", "Dear harbour master,\nthis is no AIS.\n");
  await expect(page.getByRole("alert")).toContainText("Cannot read letter.txt");

  const rows = [0, 1, 2].map(
    (minute) => `2012-05-01T10:0${minute}:00Z,503000001,${151.3 + minute * 0.003},-33.85,MANLY`,
  );
  await drop(page, "sydney.csv", ["time,mmsi,lon,lat,name", ...rows].join("\n"));
  await expect(page.getByText("sydney.csv: 3 new positions of 1 vessel.")).toBeVisible();
  await expect(page.getByRole("group", { name: "Time" })).toContainText("2012-05-01 10:02:00 UTC");
  await chart.expectAt(151.306, -33.85, "MANLY");

  // A reload keeps the playback, and draws it though no tile or zone asks for a frame.
  await openPanel(page, "Layers");
  await page.getByLabel("127.0.0.1").uncheck();
  await page.getByRole("slider").fill("250");
  await page.waitForFunction(() => history.state?.at === Date.parse("2012-05-01T10:01:00Z"));
  await page.reload();
  await chart.expectAt(151.303, -33.85, "MANLY");
  await expect(page.getByRole("contentinfo")).toContainText("2012-05-01 10:02:00 UTC");

  await drop(
    page,
    "snapshot.csv",
    "time,mmsi,lon,lat,name\n2011-01-01T00:00:00Z,503000002,115.7,-32,ONCE\n2011-01-01T00:03:00Z,503000003,115.6,-32.1,TOO",
  );
  await chart.expectAt(115.7, -32, "ONCE");
  await chart.expectAt(115.6, -32.1, "TOO");
});

test("the Solent file opens at its place and time, and plays back", async ({ page, chart, service }) => {
  test.skip(!process.env.PELORUS_TEST_DATA, "PELORUS_TEST_DATA is not set");
  const file = readFileSync(join(process.env.PELORUS_TEST_DATA!, "data/ais/solent_2016-01-12.csv"), "utf8");
  const [header, ...rows] = file
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const column = (pattern: RegExp) => header.findIndex((name) => pattern.test(name));
  const ferry = rows
    .filter((row) => row[column(/mmsi/i)] === "235013375")
    .map((row) => ({
      time: row[0].replace(" ", "T"),
      lon: Number(row[column(/^lon/i)]),
      lat: Number(row[column(/^lat/i)]),
    }));
  const fixAfter = (time: string) => ferry.find((fix) => fix.time >= time)!;

  await service.call("/api/ingest?name=solent.csv", file);
  await page.goto("/");
  const time = page.getByRole("group", { name: "Time" });
  await expect(time).toContainText("2016-01-12");
  await expect.poll(() => Math.hypot(chart.view().lon + 1.15, chart.view().lat - 50.78)).toBeLessThan(0.2);

  const [first, last] = [fixAfter("2016-01-12T14:15"), fixAfter("2016-01-12T14:26")];
  await press(page, "Choose a span");
  await page.getByLabel("From (UTC)").fill(first.time.slice(0, 19).replace(/:00$/, ""));
  await page.getByLabel("To (UTC)").fill(last.time.slice(0, 19).replace(/:00$/, ""));
  await press(page, "Show this span");
  await chart.open(16, first.lon, first.lat);
  await chart.expectAt(first.lon, first.lat, "235013375");
  await chart.click(first.lon, first.lat);

  await page.getByLabel("Speed", { exact: true }).selectOption("300");
  await press(page, "Play back");
  await expect(time).toContainText(last.time.slice(11, 19));
  await chart.open(16, last.lon, last.lat);
  await chart.expectAt(last.lon, last.lat, "235013375");
  await expect(details(page).getByRole("img", { name: /^Speed from/ })).toBeVisible();
});
