import { useSignal } from "@preact/signals";
import { CalendarRange, Pause, Play, Radio } from "lucide-preact";
import type { VNode } from "preact";
import { dataClock, status } from "../service/status";
import { Button, Field, Form, Select } from "../ui/controls";
import { closeDialog, openDialog } from "../ui/Dialog";
import { dateTime, DAY, duration, fromField, HOUR, iso, SECOND, shortTime, toField } from "../ui/format";
import * as playback from "./playback";

/** The slider's steps, so that an arrow key moves it visibly whatever the span. */
const STEPS = 500;

export function TimeBar(): VNode {
  const live = !playback.span.value;
  return (
    <div class={`timebar floating ${live ? "" : "past"}`} role="group" aria-label="Time">
      <Button label="Live" icon={Radio} look="quiet" pressed={live} onClick={playback.goLive} />
      <Button
        label={playback.playing.value ? "Pause" : "Play back"}
        icon={playback.playing.value ? Pause : Play}
        look="icon"
        onClick={playback.togglePlaying}
      />
      <Slider />
      {!live && (
        <Select
          label="Speed"
          bare
          value={String(playback.speed.value)}
          options={playback.SPEEDS.map((each) => [String(each), `${duration(each * SECOND)}/s`])}
          onChange={(each) => (playback.speed.value = Number(each))}
        />
      )}
      <Button
        label="Choose a span"
        icon={CalendarRange}
        look="icon"
        onClick={() => openDialog("Play back a span", <SpanForm />)}
      />
    </div>
  );
}

function Slider(): VNode {
  const { from, to } = playback.sliderSpan.value;
  const at = playback.span.value ? playback.moment.value : undefined;
  const text = at === undefined ? "Latest positions" : `${dateTime(at)} UTC`;
  // Both ends have their dates, or neither.
  const today = iso(from).slice(0, 10) === iso(to).slice(0, 10) ? (at ?? dataClock.value ?? to) : 0;
  return (
    <div class="slider" aria-busy={playback.waiting.value}>
      <input
        type="range"
        aria-label="Moment"
        aria-valuetext={text}
        max={STEPS}
        value={at === undefined ? STEPS : Math.round((STEPS * (at - from)) / (to - from))}
        onInput={(event) => playback.seek(from + (event.currentTarget.valueAsNumber * (to - from)) / STEPS)}
      />
      <span>{shortTime(from, today)}</span>
      <strong>{text}</strong>
      <span>{shortTime(to, today)}</span>
    </div>
  );
}

function SpanForm(): VNode {
  const from = useSignal(toField(playback.sliderSpan.peek().from));
  const to = useSignal(toField(playback.sliderSpan.peek().to));
  const end = dataClock.peek() ?? Date.now();
  const earliest = Date.parse(status.peek()?.earliest ?? "") || end;
  const preset = (label: string, start: number): VNode => (
    <Button
      label={label}
      onClick={() => {
        from.value = toField(start);
        to.value = toField(end);
      }}
    />
  );
  const begin = (): Promise<void> => {
    const chosen = { from: fromField(from.value), to: fromField(to.value) };
    if (!(chosen.from < chosen.to)) return Promise.reject(new Error("The span must end after it begins."));
    playback.playBack(chosen);
    closeDialog();
    return Promise.resolve();
  };
  const limits = { type: "datetime-local", step: 1, min: "1970-01-01T00:00", max: "9999-01-01T00:00" } as const;
  return (
    <Form action={begin}>
      <div class="chips">
        {preset("Last hour", end - HOUR)}
        {preset("Last day", end - DAY)}
        {preset("Last week", end - 7 * DAY)}
        {preset("All data", earliest)}
      </div>
      <div class="pair">
        <Field label="From (UTC)" {...limits} required value={from.value} onChange={(text) => (from.value = text)} />
        <Field label="To (UTC)" {...limits} required value={to.value} onChange={(text) => (to.value = text)} />
      </div>
      <div class="actions">
        <Button label="Show this span" look="primary" />
      </div>
    </Form>
  );
}
