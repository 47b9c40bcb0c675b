import { palette } from "../chart/palette";
import { colourOf, KINDS, type Kind } from "./kinds";

const TURNS = 72;
/** The side of a sprite at full scale, in CSS pixels. */
const SIDE = 22;

/** Every kind's symbol at every bearing, drawn once: copying a sprite costs a fraction of filling a path. */
export class Sprites {
  private readonly canvas = document.createElement("canvas");
  private readonly side: number;

  constructor(
    scale: number,
    private readonly pixelRatio: number,
  ) {
    this.side = 2 * Math.ceil((SIDE * scale * pixelRatio) / 2);
    this.canvas.width = this.side * (TURNS + 1);
    this.canvas.height = this.side * KINDS.length;
    const context = this.canvas.getContext("2d");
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
  stamp(context: CanvasRenderingContext2D, kind: Kind, bearing: number | undefined, column: number, row: number): void {
    const { side, pixelRatio } = this;
    const turn = bearing === undefined ? TURNS : Math.round((bearing * TURNS) / 360) % TURNS;
    const left = (Math.round(column * pixelRatio) - side / 2) / pixelRatio;
    const top = (Math.round(row * pixelRatio) - side / 2) / pixelRatio;
    const size = side / pixelRatio;
    context.drawImage(this.canvas, turn * side, KINDS.indexOf(kind) * side, side, side, left, top, size, size);
  }
}
