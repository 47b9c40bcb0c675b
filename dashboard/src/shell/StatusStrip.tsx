import { CircleCheck, TriangleAlert, Unplug } from "lucide-preact";
import type { VNode } from "preact";
import { dataAge, dataClock, lostSince, status, type Feed } from "../service/status";
import { streamBroken } from "../service/stream";
import { openDialog } from "../ui/Dialog";
import { count, dateTime, duration, MINUTE, number, position } from "../ui/format";
import { pointedPlace } from "./pointer";

const isWell = ({ state }: Feed): boolean => ["connected", "listening", "waiting"].includes(state);
const isLost = (): boolean => lostSince.value !== undefined || streamBroken.value;

/** Across the top of the page, for as long as the picture cannot be trusted. */
export function TroubleBanner(): VNode | null {
  const { trouble, warning } = status.value ?? {};
  if (!isLost() && !trouble && !warning) return null;
  const since = lostSince.value === undefined ? "" : ` since ${dateTime(lostSince.value).slice(11)} UTC`;
  return (
    <div class="banner" role="alert">
      <Unplug size={18} aria-hidden />
      <p>
        <strong>{isLost() ? `Connection lost${since}.` : trouble ? "Reports cannot be stored." : "Warning."}</strong>{" "}
        {isLost() ? "The picture and the alerts are out of date. Trying again …" : (trouble ?? warning)}
      </p>
    </div>
  );
}

export function StatusStrip(): VNode {
  const { feeds = [], rate, lag, vessels = 0 } = status.value ?? {};
  const known = status.value && !isLost();
  const unwell = feeds.filter((feed) => !isWell(feed)).length;
  return (
    <footer class="status">
      <span class={isLost() ? "critical" : "well"}>
        {isLost() ? <Unplug size={14} aria-hidden /> : <CircleCheck size={14} aria-hidden />}
        {isLost() ? "Disconnected" : known ? "Connected" : "Connecting"}
      </span>
      <button class={`link ${unwell ? "warning" : ""}`} onClick={() => openDialog("Feeds", <Feeds />)}>
        {unwell > 0 && <TriangleAlert size={14} aria-hidden />}
        {feeds.length === 0 ? "No feeds" : `${feeds.length - unwell} of ${count(feeds.length, "feed")} up`}
      </button>
      <span title="Reports stored a second">
        Rate <b>{known && rate !== undefined ? `${number(rate)}/s` : "–"}</b>
      </span>
      <span title="Reports that wait in Kafka">
        Lag <b>{known && lag !== undefined ? number(lag) : "–"}</b>
      </span>
      <span class="roomy">
        Vessels <b>{number(vessels)}</b>
      </span>
      <span title="The time of the newest position">
        Data clock <b>{dataClock.value ? `${dateTime(dataClock.value)} UTC` : "–"}</b>
        {dataClock.value && dataAge.value > 2 * MINUTE && <span class="warning">{duration(dataAge.value)} ago</span>}
      </span>
      <PointedPlace />
    </footer>
  );
}

function PointedPlace(): VNode {
  return <span class="pointed roomy">{pointedPlace.value && position(...pointedPlace.value)}</span>;
}

function Feeds(): VNode {
  const feeds = status.value?.feeds ?? [];
  if (feeds.length === 0) {
    return (
      <p>
        No live feed is running. Start the service with <code>--feed udp://:10110</code>, or forward one with{" "}
        <code>pelorus ingest tcp://HOST:PORT</code>.
      </p>
    );
  }
  return (
    <table class="plain">
      <tbody>
        {feeds.map((feed) => (
          <tr key={feed.name}>
            <th scope="row">{feed.name}</th>
            <td class={isWell(feed) ? "well" : "warning"}>{feed.state}</td>
            <td>{feed.error ?? `${number(feed.rate)}/s`}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
