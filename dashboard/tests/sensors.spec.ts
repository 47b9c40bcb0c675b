import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { details, expect, openPanel, test } from "./support/fixtures";

test("a detection with no AIS shows as a dark vessel", async ({ page, chart, service, request }) => {
  await service.report({ mmsi: 211000071, lon: -20.05, lat: -30, name: "WITNESS" });
  const data = `time,sensor,lon,lat\n${new Date().toISOString()},<b>Cape</b> radar,-20,-30\n`;
  await expect(await request.post("/api/detections", { data })).toBeOK();

  await chart.open(11, -20, -30);
  await chart.expectAt(-20, -30, "Dark vessel: <b>Cape</b> radar");

  await page.getByRole("button", { name: /Dark vessel/ }).click();
  await expect(details(page)).toContainText("<b>Cape</b> radar saw a vessel with no AIS at 30.0000°S 20.0000°W");
});

test("a zone's sea is unknown until a grid closes it, and the grid can be drawn", async ({
  page,
  chart,
  service,
  request,
}, info) => {
  await service.report({ mmsi: 211000072, lon: -23.5, lat: -34, name: "ONLOOKER" });
  const properties = { name: "Exposed", radiusMetres: 5000, maxWaveHeightMetres: 2 };
  await request.post("/api/zones", {
    data: { type: "Feature", properties, geometry: { type: "Point", coordinates: [-24.5, -34.5] } },
  });
  await chart.open(8, -24, -34.5);
  await chart.expectAt(-24.5, -34.5, "Exposed: Waves unknown");

  const [text, tiff] = [info.outputPath("sea.asc"), info.outputPath("sea.tif")];
  writeFileSync(text, "ncols 2\nnrows 1\nxllcorner -25\nyllcorner -35\ncellsize 1\n4 1\n");
  execFileSync("gdal_translate", [text, tiff]);
  const params = { name: "sea", waves: true, time: new Date(Date.now() - 1_800_000).toISOString() };
  await expect(await request.post("/api/grids", { params, data: readFileSync(tiff) })).toBeOK();
  await chart.expectAt(-24.5, -34.5, "Exposed: Closed by waves of 4 m");

  const bare = await chart.colourAt(-24.2, -34.8);
  await openPanel(page, "Layers");
  await page.getByRole("checkbox", { name: "sea", exact: true }).check();
  await openPanel(page, "Layers");
  await expect.poll(() => chart.colourAt(-24.2, -34.8)).not.toEqual(bare);
  expect(await chart.colourAt(-23.8, -34.8)).not.toEqual(await chart.colourAt(-24.2, -34.8));
  await expect(await request.delete("/api/grids", { params: { name: "sea" } })).toBeOK();
});
