import { details, expect, openPanel, press, test } from "./support/fixtures";

const isGreen = ([red, green, blue]: number[]) => green > red + 40 && green > blue + 30;
const isRed = ([red, green]: number[]) => red > green + 80;

test("a vessel moves as its reports come, in its type's colour", async ({ page, chart, service }) => {
  const vessel = { mmsi: 211000001, lat: 40, name: "MOVER" };
  await service.report({ ...vessel, lon: -30, secondsAgo: 200 });
  await chart.open(13, -30, 40);
  await expect.poll(() => chart.colourAt(-30, 40).then(isGreen)).toBe(true);

  // From here on only the stream can bring it.
  await page.route("**/api/vessels?*", () => undefined);
  await service.report({ ...vessel, lon: -29.988 });
  await chart.expectAt(-29.988, 40, "MOVER · Cargo · 10.0 kn");
  await expect.poll(() => chart.colourAt(-29.988, 40).then(isGreen)).toBe(true);
  expect(isGreen(await chart.colourAt(-30, 40))).toBe(false);
});

test("vessels show on both sides of 180°, fade when silent, and can be filtered", async ({ page, chart, service }) => {
  await service.report(
    { mmsi: 211000002, lon: 179.98, lat: 30, name: "WEST", shipType: 80, knots: 4 },
    { mmsi: 244000003, lon: -179.98, lat: 30, name: "EAST", knots: 15 },
    { mmsi: 244000004, lon: -179.98, lat: 30.02, name: "SILENT", shipType: 80, secondsAgo: 7200 },
  );
  await chart.open(12, 180, 30);
  await chart.expectAt(-179.98, 30, "EAST");
  await chart.expectAt(-179.98, 30.02, "SILENT");
  expect([await chart.colourAt(179.98, 30), await chart.colourAt(-179.98, 30.02)].map(isRed)).toEqual([true, false]);

  await openPanel(page, "Vessels");
  const listed = page.getByRole("list", { name: "Vessels in view" }).locator("strong");
  await expect(listed).toHaveText(["EAST", "SILENT", "WEST"]);
  await page.getByLabel("Flag").selectOption("Netherlands");
  await expect(listed).toHaveText(["EAST", "SILENT"]);
  await page.getByLabel("Speed from").fill("12");
  await expect(listed).toHaveText(["EAST"]);
  await press(page, "Reset");
  await page.getByLabel("Cargo").uncheck();
  await expect(listed).toHaveText(["SILENT", "WEST"]);
  await chart.expectAt(-179.98, 30, "");
  await expect(page.getByRole("button", { name: "1 vessel hidden" })).toBeVisible();
});

test("a search leads to a vessel's details, port call and speed chart", async ({ page, chart, service }) => {
  const port = {
    type: "Feature",
    geometry: { type: "Point", coordinates: [-40, 20] },
    properties: { name: "Midport", radiusMetres: 1000 },
  };
  await service.call("/api/ports?source=test", { type: "FeatureCollection", features: [port] });
  await service.report(
    ...Array.from({ length: 61 }, (_, minute) => ({
      mmsi: 219000005,
      name: "CALLER",
      lat: 20,
      lon: -40 + Math.max(0, minute - 40) * 0.003,
      knots: minute > 40 ? 10 : 0,
      secondsAgo: (60 - minute) * 60,
    })),
  );
  await chart.open(3, 0, 0);
  await page.getByRole("combobox", { name: "Find a vessel" }).fill("2190000");
  await page.getByRole("option", { name: "CALLER" }).click();
  await expect(details(page)).toContainText("Cargo · Denmark");
  await expect(details(page)).toContainText("20°00.00′N 039°56.40′W");
  await expect(details(page).getByRole("button", { name: "Call at Midport" })).toBeVisible();
  await expect(details(page).getByRole("img", { name: /at most 10 knots/ })).toBeVisible();
  await chart.expectAt(-39.94, 20, "CALLER");

  await page.keyboard.press("Escape");
  await openPanel(page, "Layers");
  const sea = await chart.colourAt(-39.97, 20.02);
  await expect.poll(() => chart.colourAt(-39.97, 20)).toEqual(sea);
  await page.getByLabel("Traffic density").check();
  await expect(page.getByText("Vessels a cell")).toBeVisible();
  const across = () => Promise.all([-0.001, 0, 0.001].map((north) => chart.colourAt(-39.97, 20 + north)));
  await expect.poll(across).not.toEqual([sea, sea, sea]);
});

test("the chart has a coast, imported layers, and the tiles that are set", async ({ page, chart, service, tiles }) => {
  const isLand = async (lon: number, lat: number) => chart.colourAt(lon, lat).then(([red, , blue]) => red > blue);
  await service.report({ mmsi: 211000006, lon: -35, lat: 10 });
  await chart.open(5, -175, 65);
  // Chukotka lies east of 180°, and the Gulf of Anadyr south of it.
  await expect.poll(() => isLand(-176, 66.5)).toBe(true);
  expect(await isLand(-177, 63.5)).toBe(false);
  await expect.poll(() => tiles.requests).toContain("/5/0/8.png");
  await expect(page.getByText("<b>Our</b> survey")).toBeVisible();

  const ring = [[-178, 63], [-176, 63], [-176, 64], [-178, 64], [-178, 63]]; // prettier-ignore
  await service.call("/api/layers?source=shoals", {
    type: "Feature",
    geometry: { type: "Polygon", coordinates: [ring] },
    properties: { name: "New bank" },
  });
  await chart.expectAt(-177, 63.5, "New bank");
  await openPanel(page, "Layers");
  await press(page, "As land");
  await expect.poll(() => isLand(-177, 63.5)).toBe(true);
});
