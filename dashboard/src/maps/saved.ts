import { signal } from "@preact/signals";
import { get, remove, send } from "../service/http";
import { borrowing } from "../ui/remembered";
import { applyContent, currentContent } from "./content";

export interface SavedMap {
  id: string;
  title: string;
  savedAt: string;
}

/** The one that was last opened or saved here. */
export const openedMap = signal<SavedMap | undefined>(undefined);
export const mapsChanged = signal(0);

const pathOf = (id: string): string => `api/maps/${encodeURIComponent(id)}`;

export const linkTo = ({ id }: SavedMap): string => new URL(`?map=${id}`, location.href).href;
export const mapInAddress = (): string | null => new URLSearchParams(location.search).get("map");

function adopt(map: SavedMap | undefined): void {
  openedMap.value = map;
  history.replaceState(history.state, "", (map ? linkTo(map) : location.pathname) + location.hash);
}

export async function openMap(id: string): Promise<void> {
  const map = await get<SavedMap & { content: unknown }>(pathOf(id));
  borrowing.value = true;
  applyContent(map.content);
  adopt(map);
}

/** Brings the user's own layers and filter back, by loading the page anew. */
export function closeMap(): void {
  adopt(undefined);
  location.reload();
}

/** As a new map, or over the one of an id. */
export async function saveMap(title: string, id?: string): Promise<void> {
  adopt(await send<SavedMap>(id ? "PUT" : "POST", id ? pathOf(id) : "api/maps", { title, content: currentContent() }));
  mapsChanged.value++;
}

export async function deleteMap({ id }: SavedMap): Promise<void> {
  await remove(pathOf(id));
  if (openedMap.value?.id === id) adopt(undefined);
  mapsChanged.value++;
}
