import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { Passage } from "../time/history";
import { slowMoment, span, type Span } from "../time/playback";
import { shortTime } from "../ui/format";

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [320, 112, 24, 8, 92];

export function SpeedChart({ passages, during: { from, to } }: { passages: Passage[]; during: Span }): VNode {
  const pointedAt = useSignal<number | undefined>(undefined);
  const series = passages
    .map(({ times, speeds }) =>
      times.flatMap((time, index) => {
        const knots = speeds[index];
        return knots == null || time > to ? [] : [{ time: Math.max(from, time), knots }];
      }),
    )
    .filter((points) => points.length > 0);
  const readings = series.flat();
  if (readings.length < 2) return <p class="hint">Too few reports of speed for a chart.</p>;

  const fastest = Math.max(...readings.map(({ knots }) => knots));
  const ceiling = Math.max(4, Math.ceil(fastest / 4) * 4);
  const x = (time: number): number => LEFT + ((WIDTH - LEFT) * (time - from)) / (to - from);
  const y = (knots: number): number => BOTTOM - ((BOTTOM - TOP) * knots) / ceiling;
  const at = pointedAt.value ?? (span.value ? slowMoment.value : undefined);
  const marked = at === undefined ? undefined : readings.findLast(({ time }) => time <= at);
  const point = (event: PointerEvent & { currentTarget: SVGSVGElement }): void => {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    pointedAt.value = from + ((((event.clientX - left) * WIDTH) / width - LEFT) * (to - from)) / (WIDTH - LEFT);
  };
  return (
    <svg
      class="speed-chart"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label={`Speed from ${shortTime(from, to)} to ${shortTime(to, to)}, at most ${fastest} knots`}
      onPointerMove={point}
      onPointerLeave={() => (pointedAt.value = undefined)}
    >
      {[0, ceiling / 2, ceiling].map((knots) => (
        <g key={knots}>
          <line x1={LEFT} x2={WIDTH} y1={y(knots)} y2={y(knots)} />
          <text x={LEFT - 6} y={y(knots) + 4} text-anchor="end">
            {knots}
          </text>
        </g>
      ))}
      {series.map((points, index) => {
        const line = points.map(({ time, knots }) => `${x(time).toFixed(1)},${y(knots).toFixed(1)}`).join(" ");
        const [start, end] = [x(points[0]?.time ?? from), x(points.at(-1)?.time ?? from)];
        return (
          <g key={index}>
            <polygon points={`${start},${BOTTOM} ${line} ${end},${BOTTOM}`} />
            <polyline points={line} />
          </g>
        );
      })}
      <text x={LEFT} y={HEIGHT - 4}>
        {shortTime(from, to)}
      </text>
      <text x={WIDTH} y={HEIGHT - 4} text-anchor="end">
        {shortTime(to, to)}
      </text>
      {marked && (
        <>
          <circle cx={x(marked.time)} cy={y(marked.knots)} r={3.5} />
          <text class="reading" x={(WIDTH + LEFT) / 2 + 16} y={HEIGHT - 4} text-anchor="middle">
            {marked.knots.toFixed(1)} kn at {shortTime(marked.time, marked.time)}
          </text>
        </>
      )}
    </svg>
  );
}
