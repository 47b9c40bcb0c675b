import { test as base, expect, type Page } from "@playwright/test";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Chart } from "./chart";
import { Service } from "./service";

const CLEAR_PIXEL = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';

interface Outside {
  url: string;
  requests: string[];
}

/** Each test fails on a console error that it has not allowed, on a dialog, and on a request to any other host. */
export const test = base.extend<{ allowedErrors: RegExp[]; chart: Chart }, { service: Service; tiles: Outside }>({
  tiles: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const requests: string[] = [];
      const server = createServer((request, response) => {
        requests.push(request.url ?? "");
        response.setHeader("Content-Type", "image/svg+xml").end(CLEAR_PIXEL);
      });
      await once(server.listen(0, "127.0.0.1"), "listening");
      await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests });
      server.close().closeAllConnections();
    },
    { scope: "worker" },
  ],
  service: [
    async ({ tiles }, use) => {
      const service = new Service([
        "--tiles",
        `${tiles.url}/{z}/{x}/{y}.png`,
        "--tiles-attribution",
        "<b>Our</b> survey",
      ]);
      await service.start();
      await use(service);
      await service.discard();
    },
    { scope: "worker", timeout: 900_000 },
  ],
  baseURL: ({ service }, use) => use(service.url),
  allowedErrors: [
    async ({ context, service, tiles }, use) => {
      const faults: string[] = [];
      const allowed: RegExp[] = [];
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("weberror", (error) => faults.push(String(error.error().stack)));
      context.on("dialog", (dialog) => faults.push(`A dialog: ${dialog.message()}`));
      context.on("request", (request) => {
        const { origin, protocol } = new URL(request.url());
        if (protocol !== "data:" && ![service.url, tiles.url].includes(origin)) faults.push(`A request to ${origin}`);
      });
      await use(allowed);
      expect(faults.filter((fault) => !allowed.some((pattern) => pattern.test(fault)))).toEqual([]);
    },
    { auto: true },
  ],
  chart: ({ page }, use) => use(new Chart(page)),
});

export { expect };

export const press = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true }).click();
export const openPanel = (page: Page, name: string) =>
  page.getByRole("navigation").getByRole("button", { name }).click();
export const details = (page: Page) => page.getByRole("complementary", { name: "Details" });

export async function writeQuery(page: Page, text: string) {
  await page.getByRole("textbox", { name: "SPARQL query" }).click();
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.insertText(text);
}
