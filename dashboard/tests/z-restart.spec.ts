// The last file by name, since it leaves the service asking for a login.
import { details, expect, openPanel, press, test } from "./support/fixtures";

test("the page says that the service is gone, and recovers when it is back", async ({
  page,
  chart,
  service,
  allowedErrors,
}) => {
  const vessel = { mmsi: 211000014, lat: 15, name: "SURVIVOR" };
  const geometry = { type: "Point", coordinates: [-45, 15] };
  await service.call("/api/zones", {
    type: "Feature",
    geometry,
    properties: { name: "Cable", radiusMetres: 500, noEntry: true },
  });
  await service.report({ ...vessel, lon: -45.012, secondsAgo: 200 });
  await chart.open(13, -45, 15);
  await chart.expectAt(-45.012, 15, "SURVIVOR");

  // The browser itself logs each request that fails.
  allowedErrors.push(/^Failed to load resource/);
  await service.stop();
  await expect(page.getByRole("alert")).toContainText("Connection lost");
  await expect(page.getByRole("contentinfo")).toContainText("Disconnected");
  await service.start();
  await service.report({ ...vessel, lon: -45 });
  await expect(page.getByRole("alert")).toBeHidden();
  await chart.expectAt(-45, 15, "SURVIVOR");
  await expect(page.getByRole("list", { name: "Alerts" })).toContainText("entered Cable");
});

test("with a login, the page asks for a token, offers what its role may do, and ends with it", async ({
  page,
  chart,
  service,
  allowedErrors,
}) => {
  await service.report({ mmsi: 970000015, lon: -50, lat: 15, name: "RAFT" });
  service.token = await service.run("token", "create", "root", "--role", "admin");
  const { token } = await service.call("/api/tokens", { name: "vera", roles: ["viewer"] });
  await service.stop();
  await service.start("--auth");

  allowedErrors.push(/status of 401/);
  await page.goto("/#13/15/-50");
  await page.getByLabel("Token").fill("pel_guess");
  await press(page, "Sign in");
  await expect(page.getByRole("alert")).toContainText("not valid");
  await page.getByLabel("Token").fill(token);
  await press(page, "Sign in");
  await page.getByRole("button", { name: /Distress.*970000015/ }).click();
  await expect(details(page)).toContainText("No operator has acknowledged it");
  await chart.expectAt(-50, 15, "RAFT");
  await openPanel(page, "Zones");
  await expect(page.getByRole("heading", { name: /^\d+ zones?$/ })).toBeVisible();
  await expect(page.getByRole("button", { name: "Draw a polygon" })).toBeHidden();
  expect(await page.evaluate(() => document.cookie + JSON.stringify(localStorage))).not.toContain(token);

  await press(page, "Sign out vera");
  await page.getByLabel("Token").fill(token);
  await press(page, "Sign in");
  await expect(page.getByRole("contentinfo")).toContainText("Connected");
  await service.run("token", "revoke", "vera");
  await expect(page.getByRole("heading", { name: "Sign in to Pelorus" })).toBeVisible();
});
