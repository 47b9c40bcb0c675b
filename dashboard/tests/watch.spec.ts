import { details, expect, openPanel, press, test, writeQuery } from "./support/fixtures";

test("a drawn zone raises its alert, which sounds, shows its evidence and is acknowledged", async ({
  page,
  chart,
  service,
}) => {
  const vessel = { mmsi: 211000011, lat: 45, name: "TRESPASSER" };
  await page.addInitScript(() => {
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (when) {
      document.body.dataset.lastTone = String(this.frequency.value);
      start.call(this, when);
    };
  });
  await service.report({ ...vessel, lon: -20.015, secondsAgo: 240 });
  await chart.open(13, -20, 45);
  await press(page, "Sound");

  await openPanel(page, "Zones");
  await press(page, "Draw a polygon");
  for (const [lon, lat] of [
    [-20.01, 44.99],
    [-19.99, 44.99],
    [-19.99, 45.01],
    [-20.01, 45.01],
    [-20.01, 44.99],
  ])
    await chart.click(lon, lat);
  await page.getByLabel("Name", { exact: true }).fill("Firing range");
  await press(page, "Save zone");
  await expect(page.getByRole("list", { name: "Zones" })).toContainText("Firing rangeNo entry");

  await openPanel(page, "Alerts");
  await service.report({ ...vessel, lon: -20 });
  const row = page.getByRole("button", { name: /warning: Zone entry.*TRESPASSER/ });
  await row.click();
  await expect(page.locator("body")).toHaveAttribute("data-last-tone", "880");
  await expect(details(page)).toContainText("entered Firing range");
  await chart.expectAt(-20.01, 45, "Evidence: Entry");

  await page.getByLabel("Comment").fill("Called her on 16.");
  await press(page, "Acknowledge");
  await expect(details(page).getByRole("status")).toContainText("Called her on 16.");
  await expect(row).toBeHidden();
  const { alerts } = await service.call("/api/alerts?mmsi=211000011&type=zone-entry");
  expect(alerts[0].acknowledged.comment).toBe("Called her on 16.");
  await page.getByLabel("Show", { exact: true }).selectOption("All alerts");
  await expect(row).toContainText("Acknowledged");
  await page.getByLabel("Warning", { exact: true }).uncheck();
  await expect(row).toBeHidden();
});

test("a zone is reshaped, given rules and deleted, and a mistake loses nothing", async ({
  page,
  chart,
  service,
  allowedErrors,
}) => {
  const ring = [[-25.01, 35], [-25, 35], [-25, 35.01], [-25.01, 35]]; // prettier-ignore
  const properties = { name: "Anchorage", maxDwell: "90m", owner: "Port" };
  const { id } = await service.call("/api/zones", {
    type: "Feature",
    geometry: { type: "Polygon", coordinates: [ring] },
    properties,
  });
  await service.report({ mmsi: 211000012, lon: -26, lat: 35 });
  await chart.open(13, -25, 35);
  await chart.expectAt(-25.002, 35.002, "Anchorage: Stay at most 90m");
  await chart.click(-25.002, 35.002);
  await press(page, "Edit");

  await page.getByLabel("Speed limit").fill("8.5");
  await page.mouse.move(...(await chart.pixel(-25, 35.01)));
  await page.mouse.down();
  await page.mouse.move(...(await chart.pixel(-25, 35.02)), { steps: 3 });
  await page.mouse.up();
  await expect(page.getByLabel("Corners")).toHaveValue(/35\.0(2|199)/);
  await press(page, "Tanker");
  await openPanel(page, "Alerts");
  await openPanel(page, "Zones");
  await page.getByLabel("Valid until").fill("2040-01-02T03:04");
  await page.getByLabel("Exempt").fill("submarine");
  allowedErrors.push(/status of 400/);
  await press(page, "Save zone");
  await expect(page.getByRole("alert")).toContainText("submarine");
  await page.getByLabel("Exempt").fill("pilot, 211000012");
  await press(page, "Save zone");
  await expect(page.getByText("Anchorage is saved")).toBeVisible();

  const zone = await service.call(`/api/zones/${id}`);
  expect(zone.properties).toMatchObject({
    maxSpeedKnots: 8.5,
    bannedTypes: ["tanker"],
    validTo: "2040-01-02T03:04:00Z",
    owner: "Port",
  });
  expect(Math.max(...zone.geometry.coordinates[0].map(([, lat]: number[]) => lat))).toBeCloseTo(35.02, 3);

  await page.getByRole("button", { name: "Anchorage" }).click();
  await press(page, "Delete");
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect(page.getByRole("button", { name: "Anchorage" })).toBeHidden();
  await expect(service.call(`/api/zones/${id}`)).rejects.toThrow("There is no zone");
});

test("names that are markup stay text everywhere", async ({ page, chart, service }) => {
  const name = "<img src=x onerror=alert(1)>";
  const geometry = { type: "Point", coordinates: [-15, 25] };
  await service.call("/api/zones", {
    type: "Feature",
    geometry,
    properties: { name, radiusMetres: 900, noEntry: true },
  });
  await service.call("/api/maps", { title: name, content: {} });
  await service.report({ mmsi: 211000013, lon: -15, lat: 25, name });
  const shows = (role: "list" | "table" | "listbox", label?: string) =>
    expect(page.getByRole(role, { name: label })).toContainText(name);

  await chart.open(13, -15, 25);
  await shows("list", "Alerts");
  await chart.expectAt(-15, 24.995, `${name}: No entry`);
  await chart.expectAt(-15, 25, `${name} · Cargo`);
  await chart.click(-15, 25);
  await expect(details(page).getByRole("heading", { level: 2 })).toHaveText(name);
  await page.getByRole("combobox", { name: "Find a vessel" }).fill("<img");
  await shows("listbox");
  await page.keyboard.press("Escape");
  await openPanel(page, "Zones");
  await shows("list", "Zones");
  await openPanel(page, "Maps");
  await shows("list", "Saved maps");
  await openPanel(page, "Workbench");
  await writeQuery(page, 'SELECT ?name { [] pel:hasMMSI "211000013" ; pel:hasName ?name }');
  await press(page, "Run");
  await shows("table");
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});
