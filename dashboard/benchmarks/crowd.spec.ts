// Prints the times between frames with 20,000 vessels spread evenly over the view, of which 1,000 report each second.
import type { Page } from "@playwright/test";
import { expect, openPanel, press, test } from "../tests/support/fixtures";

const VESSELS = 20_000;
const REPORTS_A_SECOND = 1_000;
const SECONDS = 10;

function fix(index: number, secondsAgo = 0) {
  // The R2 sequence spreads points evenly, and in no rows.
  const [east, north] = [(index * 0.7548776662) % 1, (index * 0.569840291) % 1];
  const lon = -45 + 18 * east + ((Date.now() / 1000 - secondsAgo) % 86_400) * 5e-5;
  return {
    mmsi: 211_000_000 + index,
    name: `V ${index}`,
    lon,
    lat: 30 + 12 * north,
    shipType: 30 + (index % 60),
    secondsAgo,
  };
}

async function measure(page: Page, what: string, activity = () => page.waitForTimeout(100)) {
  let done = false;
  const measuring = page
    .evaluate(async (millis) => {
      const frames: number[] = [];
      while (frames.length === 0 || frames.at(-1)! < frames[0] + millis)
        frames.push(await new Promise(requestAnimationFrame));
      return frames.slice(1).map((time, index) => time - frames[index]);
    }, SECONDS * 1000)
    .finally(() => (done = true));
  while (!done) await activity();
  const gaps = (await measuring).sort((a, b) => a - b);
  const at = (share: number) => gaps[Math.floor(share * (gaps.length - 1))].toFixed(0);
  console.log(
    `${what}: ${(gaps.length / SECONDS).toFixed(0)} frames a second; median ${at(0.5)} ms, p95 ${at(0.95)} ms, longest ${at(1)} ms`,
  );
}

test("20,000 vessels", async ({ page, chart, service }) => {
  for (const secondsAgo of [600, 300, 1]) {
    await service.report(...Array.from({ length: VESSELS }, (_, index) => fix(index, secondsAgo)));
  }
  await page.addInitScript(() => localStorage.setItem("pelorus.legend", "false"));
  await chart.open(6, fix(0).lon + 9, 36.2);
  await openPanel(page, "Vessels");
  await expect(page.getByText("20,000 vessels in view")).toBeVisible();
  await openPanel(page, "Alerts");

  let next = 0;
  const feed = setInterval(
    () => void service.report(...Array.from({ length: REPORTS_A_SECOND }, () => fix(next++ % VESSELS))),
    1000,
  );
  await measure(page, "Watching");
  await page.mouse.move(900, 400);
  await page.mouse.down();
  let turn = 0;
  await measure(page, "Dragging", () =>
    page.mouse.move(900 + 100 * Math.sin((turn += 0.05)), 300 + 100 * Math.cos(turn)),
  );
  await page.mouse.up();
  clearInterval(feed);

  await press(page, "Play back");
  await page.getByLabel("Speed", { exact: true }).selectOption("10");
  await expect(page.locator(".slider")).toHaveAttribute("aria-busy", "false");
  await measure(page, "Playing back");
  await page.screenshot({ path: test.info().outputPath("crowd.png") });
});
