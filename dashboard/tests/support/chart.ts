import { expect, type Page } from "@playwright/test";

/** The map as a user meets it: pixels, found by the formulas of Web Mercator and the view in the page's address. */
export class Chart {
  constructor(private readonly page: Page) {}

  async open(zoom: number, lon: number, lat: number) {
    await this.page.goto(`/#${zoom}/${lat}/${lon}`);
    await expect(this.page.getByRole("contentinfo")).toContainText("Connected");
  }

  view() {
    const [zoom, lat, lon] = new URL(this.page.url()).hash.slice(1).split("/").map(Number);
    return { zoom, lat, lon };
  }

  async pixel(lon: number, lat: number): Promise<[number, number]> {
    const { x, y, width, height } = (await this.page.getByRole("application").boundingBox())!;
    const view = this.view();
    const perRadian = (256 * 2 ** view.zoom) / (2 * Math.PI);
    const northing = (degrees: number) => Math.asinh(Math.tan((degrees * Math.PI) / 180));
    const east = ((lon - view.lon + 540) % 360) - 180;
    return [
      x + width / 2 + (perRadian * east * Math.PI) / 180,
      y + height / 2 - perRadian * (northing(lat) - northing(view.lat)),
    ];
  }

  async click(lon: number, lat: number) {
    await this.page.mouse.click(...(await this.pixel(lon, lat)));
  }

  /** Waits until pointing at a place names this; or, for an empty text, nothing. */
  async expectAt(lon: number, lat: number, text: string) {
    await expect(async () => {
      const [x, y] = await this.pixel(lon, lat);
      await this.page.mouse.move(x + 1, y);
      await this.page.mouse.move(x, y);
      const tooltip = this.page.getByRole("tooltip");
      await (text
        ? expect(tooltip).toContainText(text, { timeout: 200 })
        : expect(tooltip).toBeHidden({ timeout: 200 }));
    }).toPass({ timeout: 30_000, intervals: [100] });
  }

  /** The red, green and blue on the screen. */
  async colourAt(lon: number, lat: number) {
    const [x, y] = await this.pixel(lon, lat);
    const png = await this.page.screenshot({ clip: { x: Math.round(x), y: Math.round(y), width: 1, height: 1 } });
    return this.page.evaluate(
      async (bytes) => {
        const context = new OffscreenCanvas(1, 1).getContext("2d")!;
        context.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
        return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
      },
      [...png],
    );
  }
}
