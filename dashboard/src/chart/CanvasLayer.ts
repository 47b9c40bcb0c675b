import Layer from "ol/layer/Layer";
import type { FrameState } from "ol/Map";
import { nearestCopy } from "./geo";

/** So that a drag uncovers no blank edge at once. */
const MARGIN = 120;

/** A canvas's place in the world. Its pixels are those of CSS. */
export class Sheet {
  readonly width: number;
  readonly height: number;
  readonly resolution: number;
  readonly pixelRatio: number;
  readonly x: number;
  readonly y: number;

  constructor({ size, viewState, pixelRatio }: FrameState) {
    this.width = (size[0] ?? 0) + 2 * MARGIN;
    this.height = (size[1] ?? 0) + 2 * MARGIN;
    this.resolution = viewState.resolution;
    this.pixelRatio = pixelRatio;
    this.x = viewState.center[0] ?? 0;
    this.y = viewState.center[1] ?? 0;
  }

  column(x: number): number {
    return this.width / 2 + (nearestCopy(x, this.x) - this.x) / this.resolution;
  }

  row(y: number): number {
    return this.height / 2 - (y - this.y) / this.resolution;
  }

  key(): string {
    return [this.width, this.height, this.resolution, this.pixelRatio, this.x, this.y].join();
  }
}

/** Returns whether painting was too costly to repeat in each frame of a movement. */
export type Painter = (context: CanvasRenderingContext2D, sheet: Sheet) => boolean;

/**
 * A layer that is painted by hand. New data repaints it alone, not the whole chart. While the view moves, a costly
 * painting is only shifted and scaled.
 */
export class CanvasLayer extends Layer {
  private readonly canvas = document.createElement("canvas");
  private wanted: Sheet | undefined;
  private painted: Sheet | undefined;
  private moving = false;
  private costly = false;
  private outdated = false;

  constructor(private readonly painter: Painter) {
    super({});
    Object.assign(this.canvas.style, { position: "absolute", left: `${-MARGIN}px`, top: `${-MARGIN}px` });
  }

  override render(frame: FrameState | null): HTMLElement {
    if (frame) {
      this.wanted = new Sheet(frame);
      this.moving = frame.viewHints.some((hint) => hint > 0);
      this.update();
    }
    return this.canvas;
  }

  repaint(): void {
    if (!this.outdated) requestAnimationFrame(() => this.update());
    this.outdated = true;
  }

  private update(): void {
    const { wanted, painted, canvas } = this;
    if (!wanted) return;
    if (painted && this.moving && this.costly) {
      const across = (nearestCopy(painted.x, wanted.x) - wanted.x) / wanted.resolution;
      const down = (wanted.y - painted.y) / wanted.resolution;
      canvas.style.transform = `translate(${across}px, ${down}px) scale(${painted.resolution / wanted.resolution})`;
      return;
    }
    canvas.style.transform = "";
    if (this.outdated || painted?.key() !== wanted.key()) this.paint(wanted);
  }

  private paint(sheet: Sheet): void {
    const { canvas } = this;
    const context = canvas.getContext("2d");
    if (!context) return;
    const [width, height] = [Math.round(sheet.width * sheet.pixelRatio), Math.round(sheet.height * sheet.pixelRatio)];
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      Object.assign(canvas.style, { width: `${sheet.width}px`, height: `${sheet.height}px` });
    }
    context.setTransform(sheet.pixelRatio, 0, 0, sheet.pixelRatio, 0, 0);
    context.clearRect(0, 0, sheet.width, sheet.height);
    this.outdated = false;
    this.painted = sheet;
    this.costly = this.painter(context, sheet);
  }
}
