import { defineConfig } from "@playwright/test";
import { chromiumPath } from "./tests/support/chromium";

export default defineConfig({
  testDir: "tests",
  outputDir: "target/test-results",
  // The tests share one service.
  workers: 1,
  forbidOnly: true,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: [["list"], ["junit", { outputFile: "target/surefire-reports/TEST-browser.xml" }]],
  use: {
    viewport: { width: 1400, height: 900 },
    // Neither UTC nor English, so that code which relies on either fails.
    timezoneId: "America/St_Johns",
    locale: "de-DE",
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    contextOptions: { reducedMotion: "reduce" },
    launchOptions: { executablePath: chromiumPath(), args: ["--disable-quic"] },
  },
});
