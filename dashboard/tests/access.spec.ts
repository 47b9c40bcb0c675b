import type { Page } from "@playwright/test";
import { Validator } from "@seriousme/openapi-schema-validator";
import axe from "axe-core";
import { details, expect, openPanel, press, test } from "./support/fixtures";

async function expectAccessible(page: Page) {
  const { violations } = await page.evaluate<axe.AxeResults>(
    `${axe.source}; axe.run({ runOnly: ["wcag2a", "wcag2aa", "wcag21aa"], preload: false })`,
  );
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
}

async function tabTo(page: Page, name: string) {
  const focused = () => page.evaluate(() => document.activeElement?.textContent ?? "");
  for (let presses = 0; presses < 60 && !(await focused()).includes(name); presses++) await page.keyboard.press("Tab");
  expect(await focused()).toContain(name);
}

test("a watch can be kept from the keyboard alone", async ({ page, chart, service }) => {
  const vessel = { mmsi: 211000031, lon: 70, lat: -20, name: "KEYSTONE" };
  await service.report({ ...vessel, secondsAgo: 30 });
  await chart.open(3, 0, 0);
  await page.keyboard.type("/keyst");
  await expect(page.getByRole("option")).toContainText(["KEYSTONE"]);
  await page.keyboard.press("Enter");
  await expect(details(page).getByRole("heading", { name: "KEYSTONE" })).toBeFocused();
  await expect.poll(() => chart.view().zoom).toBe(11);
  await page.keyboard.type("m+");
  await expect.poll(() => chart.view().zoom).toBe(12);

  await page.keyboard.press("3");
  await expect(page.getByRole("heading", { name: "Zones", exact: true })).toBeFocused();
  for (const button of ["Draw a circle", "Type coordinates"]) {
    await tabTo(page, button);
    await page.keyboard.press("Enter");
  }
  await expect(page.getByLabel("Name", { exact: true })).toBeFocused();
  await page.keyboard.type("Typed\n");
  await expect(page.getByText("Typed is saved")).toBeVisible();

  await service.report(vessel);
  await page.keyboard.press("1");
  await expect(page.getByRole("complementary", { name: "Alerts" })).toContainText("KEYSTONE");
  await tabTo(page, "KEYSTONE (");
  await page.keyboard.press("Enter");
  await tabTo(page, "Acknowledge");
  await page.keyboard.press("Enter");
  await expect(details(page).getByRole("status")).toContainText("Acknowledged");
});

for (const [colorScheme, width, height] of [
  ["light", 1400, 900],
  ["dark", 820, 1180],
] as const) {
  test(`every view passes the checks of WCAG, ${colorScheme} and ${width} wide`, async ({ page, chart, service }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    await service.report({ mmsi: 970000000 + width, lon: 80, lat: -30, name: "BEACON" });
    await chart.open(10, 80, -30);
    await page.getByRole("button", { name: "Distress" }).first().click();
    await expectAccessible(page);
    await details(page).getByRole("button", { name: "970" }).click();
    await expect(details(page)).toContainText("Stops and port calls");
    await expectAccessible(page);
    for (const panel of ["Vessels", "Layers", "Maps", "Zones"]) {
      await openPanel(page, panel);
      await expectAccessible(page);
    }
    await press(page, "Draw a polygon");
    await press(page, "Type coordinates instead");
    await expectAccessible(page);
    await openPanel(page, "Workbench");
    await press(page, "Run");
    await expect(page.getByRole("table")).toBeVisible();
    await expectAccessible(page);
  });
}

test("the API's description is valid OpenAPI, and its page runs a request", async ({ page, service }) => {
  expect(await new Validator().validate(await service.call("/openapi.json"))).toEqual({ valid: true });
  await page.goto("/docs");
  await page.getByText("Whether reports can be stored").click();
  await press(page, "Try it out");
  await press(page, "Execute");
  await expect(page.locator(".live-responses-table")).toContainText('"UP"');
});
