import { palette } from "../chart/palette";
import { colourOf, KINDS } from "./kinds";
import { bearingOf, type Vessel } from "./vessel";

/** A vessel at a pixel of a canvas. */
export interface Placed {
  vessel: Vessel;
  column: number;
  row: number;
  opacity: number;
}

const TURNS = 72;
/** The side of a sprite at full scale, in CSS pixels. */
const SIDE = 22;

/** Every kind's symbol at every bearing, drawn once: copying a sprite costs a fraction of filling a path. */
export class Sprites {
  private readonly canvas = document.createElement("canvas");
  private readonly side: number;
  private readonly pixels = new Array<Uint32Array | undefined>(KINDS.length * (TURNS + 1)).fill(undefined);
  private image: ImageData | undefined;

  constructor(
    scale: number,
    private readonly pixelRatio: number,
  ) {
    this.side = 2 * Math.ceil((SIDE * scale * pixelRatio) / 2);
    this.canvas.width = this.side * (TURNS + 1);
    this.canvas.height = this.side * KINDS.length;
    const context = this.canvas.getContext("2d", { willReadFrequently: true });
    if (!context) return;
    const size = scale * pixelRatio;
    Object.assign(context, { strokeStyle: palette.value.halo, lineWidth: 2, lineJoin: "round" });
    Object.assign(context, { font: '700 7.5px "Inter Variable", sans-serif', textAlign: "center" });
    KINDS.forEach((kind, row) => {
      for (let turn = 0; turn <= TURNS; turn++) {
        const outline = new Path2D(turn === TURNS ? "M-5 0a5 5 0 1 0 10 0 5 5 0 1 0-10 0" : kind.outline);
        context.setTransform(size, 0, 0, size, (turn + 0.5) * this.side, (row + 0.5) * this.side);
        context.rotate((2 * Math.PI * turn) / TURNS);
        context.fillStyle = colourOf(kind);
        context.stroke(outline);
        context.fill(outline);
      }
      context.fillStyle = palette.value.halo;
      context.fillText(kind.letter, 0, 2.8);
    });
  }

  /** Without a bearing it is a disc with the kind's letter. */
  stamp(context: CanvasRenderingContext2D, { vessel, column, row, opacity }: Placed): void {
    const { side, pixelRatio } = this;
    const left = (Math.round(column * pixelRatio) - side / 2) / pixelRatio;
    const top = (Math.round(row * pixelRatio) - side / 2) / pixelRatio;
    const size = side / pixelRatio;
    context.globalAlpha = opacity;
    context.drawImage(
      this.canvas,
      turnOf(vessel) * side,
      KINDS.indexOf(vessel.kind) * side,
      side,
      side,
      left,
      top,
      size,
      size,
    );
    context.globalAlpha = 1;
  }

  /**
   * Replaces the canvas's content. Copying the pixels ourselves is several times as fast as thousands of calls to the
   * canvas, and needs no graphics card. Of two pixels at one place, the more opaque stays.
   */
  stampCrowd(context: CanvasRenderingContext2D, crowd: Placed[]): void {
    const { side, pixelRatio } = this;
    const { width, height } = context.canvas;
    if (this.image?.width !== width || this.image.height !== height) this.image = new ImageData(width, height);
    const pixels = new Uint32Array(this.image.data.buffer).fill(0);
    for (const { vessel, column, row, opacity } of crowd) {
      const left = Math.round(column * pixelRatio) - side / 2;
      const top = Math.round(row * pixelRatio) - side / 2;
      if (left < 0 || top < 0 || left + side > width || top + side > height) continue;
      const sprite = this.pixelsOf(KINDS.indexOf(vessel.kind), turnOf(vessel));
      for (let y = 0, from = 0; y < side; y++) {
        for (let x = 0, to = (top + y) * width + left; x < side; x++, from++, to++) {
          const colour = sprite[from] ?? 0;
          if (colour === 0) continue;
          const alpha = ((colour >>> 24) * opacity) | 0;
          if (alpha >= (pixels[to] ?? 0) >>> 24) pixels[to] = (colour & 0xffffff) | (alpha << 24);
        }
      }
    }
    context.putImageData(this.image, 0, 0);
  }

  private pixelsOf(row: number, turn: number): Uint32Array {
    const { side, canvas } = this;
    return (this.pixels[row * (TURNS + 1) + turn] ??= new Uint32Array(
      canvas.getContext("2d")?.getImageData(turn * side, row * side, side, side).data.buffer ?? new ArrayBuffer(0),
    ));
  }
}

function turnOf(vessel: Vessel): number {
  const bearing = bearingOf(vessel);
  return bearing === undefined ? TURNS : Math.round((bearing * TURNS) / 360) % TURNS;
}
