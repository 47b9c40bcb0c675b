import { useSignal } from "@preact/signals";
import { Copy, MapIcon, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { get } from "../service/http";
import { dependOn } from "../service/load";
import { may } from "../service/session";
import { Button, Field, Form } from "../ui/controls";
import { confirmDeletion } from "../ui/Dialog";
import { count, dateTime } from "../ui/format";
import { notify, notifyFailure } from "../ui/notices";
import { useLoaded } from "../ui/useLoaded";
import { deleteMap, linkTo, mapsChanged, openedMap, openMap, saveMap, type SavedMap } from "./saved";

const maySave = (): boolean => may("analyst") || may("operator");

export function MapsPanel(): VNode {
  const title = useSignal("");
  const maps = useLoaded((signal) => {
    dependOn(mapsChanged.value);
    return get<{ maps: SavedMap[] }>("api/maps", {}, signal);
  }).value?.maps;
  const save = async (): Promise<void> => {
    await saveMap(title.value);
    title.value = "";
  };
  return (
    <div class="scroll">
      {openedMap.value && <Opened map={openedMap.value} />}
      <section hidden={!maySave()}>
        <Form action={save}>
          <Field
            label="Title of a new map"
            required
            maxLength={200}
            hint="A map keeps the view, the layers and their queries, the filter and the playback. Its data is fresh each time."
            value={title.value}
            onChange={(text) => (title.value = text)}
          />
          <Button label="Save map" look="primary" />
        </Form>
      </section>
      <div class="list-heading">
        <h3>{count(maps?.length ?? 0, "saved map")}</h3>
      </div>
      <ul class="rows" aria-label="Saved maps">
        {maps?.map((map) => (
          <MapRow key={map.id} map={map} />
        ))}
      </ul>
    </div>
  );
}

function Opened({ map }: { map: SavedMap }): VNode {
  const link = linkTo(map);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(link);
    notify({ text: "The link is copied." });
  };
  const update = async (): Promise<void> => {
    await saveMap(map.title, map.id);
    notify({ text: `${map.title} now has this view.` });
  };
  return (
    <section>
      <Form action={update}>
        <strong>{map.title}</strong>
        <div class="line">
          <input
            readOnly
            aria-label="Link to this map"
            value={link}
            onFocus={(event) => event.currentTarget.select()}
          />
          {isSecureContext && (
            <Button label="Copy the link" icon={Copy} look="icon" onClick={() => void copy().catch(notifyFailure)} />
          )}
        </div>
        {maySave() && <Button label="Update with this view" />}
      </Form>
    </section>
  );
}

function MapRow({ map }: { map: SavedMap }): VNode {
  const askToDelete = (): void =>
    confirmDeletion(`Delete ${map.title}?`, "Its link will stop working.", () => deleteMap(map));
  return (
    <li class="with-action">
      <button
        class="row"
        aria-current={map.id === openedMap.value?.id}
        onClick={() => void openMap(map.id).catch(notifyFailure)}
      >
        <MapIcon size={16} aria-hidden />
        <span class="row-text">
          <strong>{map.title}</strong>
          <small>{dateTime(map.savedAt).slice(0, 16)} UTC</small>
        </span>
      </button>
      {maySave() && <Button label={`Delete ${map.title}`} icon={Trash2} look="icon" onClick={askToDelete} />}
    </li>
  );
}
