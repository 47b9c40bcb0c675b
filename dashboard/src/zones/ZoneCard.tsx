import { PencilLine, Pentagon, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { LoadedAlerts } from "../alerts/LoadedAlerts";
import { remove } from "../service/http";
import { may } from "../service/session";
import { Inspector } from "../shell/Inspector";
import { closeInspector, openPanel } from "../shell/navigation";
import { Button, Facts } from "../ui/controls";
import { confirmDeletion } from "../ui/Dialog";
import { dateTime, distance } from "../ui/format";
import { edit } from "./draft";
import { closureOf, seaOf } from "./seaState";
import { rulesOf, zones } from "./zones";

export function ZoneCard({ id }: { id: string }): VNode {
  const zone = zones.value.find((each) => each.id === id);
  if (!zone) return <Inspector title="This zone has been deleted" subtitle="Zone" />;
  const { name, radiusMetres, exempt, validFrom, validTo } = zone.properties;
  const openForm = (): void => {
    closeInspector();
    openPanel("zones");
    edit(zone);
  };
  const askToDelete = (): void =>
    confirmDeletion(`Delete ${name}?`, "Its visits and alerts are closed, and kept.", async () => {
      await remove(`api/zones/${id}`);
      zones.value = zones.value.filter((each) => each.id !== id);
      closeInspector();
    });
  return (
    <Inspector title={name} subtitle="Zone" icon={<Pentagon size={18} aria-hidden />}>
      <section class="stack">
        <Facts
          facts={[
            ["Rules", rulesOf(zone)],
            ["Sea state", seaOf(id)],
            ["Closure", closureOf(id)],
            ["Exempt", exempt?.join(", ")],
            ["Radius", zone.geometry.type === "Point" && radiusMetres && distance(radiusMetres)],
            ["Valid from", validFrom && `${dateTime(validFrom)} UTC`],
            ["Valid until", validTo && `${dateTime(validTo)} UTC`],
          ]}
        />
        {may("operator") && (
          <div class="chips">
            <Button label="Edit" icon={PencilLine} onClick={openForm} />
            <Button label="Delete" icon={Trash2} onClick={askToDelete} />
          </div>
        )}
      </section>
      <LoadedAlerts of={{ zone: id }} />
    </Inspector>
  );
}
