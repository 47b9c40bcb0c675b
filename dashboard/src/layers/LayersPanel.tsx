import { Crosshair, PencilLine, RefreshCw, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { fit, fitShapes } from "../chart/chart";
import { extentOf } from "../chart/geo";
import { seriesColour } from "../chart/palette";
import { status } from "../service/status";
import { openPanel } from "../shell/navigation";
import { Button, Check, Failure } from "../ui/controls";
import { count, dateTime } from "../ui/format";
import { queryText, resultPlot } from "../workbench/session";
import { isOn, setOn } from "./choices";
import { grids, showOnly, shownGrid, type Grid } from "./grids";
import { asLandKey, importedKey, importedLayers } from "./imported";
import { outcomes, queryLayers, runLayer, type QueryLayer } from "./queries";
import { tilesKey } from "./tiles";

export function LayersPanel(): VNode {
  const tiles = status.value?.tiles ?? [];
  return (
    <div class="scroll">
      <section class="stack tight">
        <h3>Traffic</h3>
        <Switch id="vessels" label="Vessels" />
        <Switch id="names" label="Vessels' names, when zoomed in" />
        <Switch id="alerts" label="Open alerts" />
        <Switch id="detections" label="Radar and satellite detections" />
        <Switch id="density" label="Traffic density" />
      </section>
      <section class="stack tight">
        <h3>Queries</h3>
        {resultPlot.value && <Switch id="result" label="The workbench's result" />}
        {queryLayers.value.map((layer, index) => (
          <QueryRow key={index} layer={layer} index={index} />
        ))}
        {queryLayers.value.length === 0 && <p class="hint">Run a query in the workbench, and save it as a layer.</p>}
      </section>
      <section class="stack tight">
        <h3>Imported</h3>
        {importedLayers.value.map((name) => (
          <div key={name} class="line">
            <Switch id={importedKey(name)} label={name} />
            <Button
              label="As land"
              look="quiet"
              hint="Draw it as a coastline"
              pressed={isOn(asLandKey(name))}
              onClick={() => setOn(asLandKey(name), !isOn(asLandKey(name)))}
            />
          </div>
        ))}
        {importedLayers.value.length === 0 && (
          <p class="hint">
            Add a finer coastline, or any features, with <code>pelorus import layer FILE</code>.
          </p>
        )}
      </section>
      <section class="stack tight">
        <h3>Grids</h3>
        {grids.value.map((grid) => (
          <GridRow key={grid.name} grid={grid} />
        ))}
        {grids.value.length === 0 && (
          <p class="hint">
            Add waves, wind or depths with <code>pelorus import grid FILE</code>.
          </p>
        )}
      </section>
      <section class="stack tight">
        <h3>Chart</h3>
        <Switch id="zones" label="Zones" />
        <Switch id="ports" label="Ports" />
        <Switch id="coast" label="Coastline" />
        {tiles.map(({ name, url }) => (
          <Switch key={url} id={tilesKey(url)} label={name} />
        ))}
        {tiles.length === 0 && (
          <p class="hint">
            For map tiles, start the service with <code>--tiles openstreetmap</code>.
          </p>
        )}
      </section>
    </div>
  );
}

function Switch({ id, label }: { id: string; label: string }): VNode {
  return <Check label={label} value={isOn(id)} onChange={(on) => setOn(id, on)} />;
}

function GridRow({ grid: { name, from, to, bbox } }: { grid: Grid }): VNode {
  const shown = shownGrid.value?.name === name;
  return (
    <div role="group" aria-label={name}>
      <Check label={name} value={shown} onChange={(on) => showOnly(on ? name : undefined)} />
      {shown && (
        <div class="line indented">
          <span class="hint">
            {from && to ? `${dateTime(from).slice(0, 16)} to ${dateTime(to).slice(0, 16)}` : "For any time"}
          </span>
          {bbox && <Button label="Zoom to it" icon={Crosshair} look="icon" onClick={() => fit(extentOf(bbox))} />}
        </div>
      )}
    </div>
  );
}

function QueryRow({ layer, index }: { layer: QueryLayer; index: number }): VNode {
  const { plot, failure } = outcomes.value.get(layer.query) ?? {};
  const replace = (...others: QueryLayer[]): void => {
    queryLayers.value = queryLayers.value.flatMap((other) => (other === layer ? others : [other]));
  };
  const edit = (): void => {
    queryText.value = layer.query;
    openPanel("workbench");
  };
  return (
    <div role="group" aria-label={layer.title}>
      <Check label={layer.title} value={layer.visible} onChange={(visible) => replace({ ...layer, visible })}>
        <i class="swatch" style={{ background: seriesColour(index + 1) }} />
      </Check>
      <div class="line indented">
        <span class="hint">
          {plot ? count(plot.marks.length, "feature") + (plot.cut ? ", the first only" : "") : ""}
          {!plot && !failure && layer.visible && "Running …"}
        </span>
        <Button
          label="Zoom to it"
          icon={Crosshair}
          look="icon"
          onClick={() => fitShapes(plot?.marks.map(({ shape }) => shape) ?? [])}
        />
        <Button label="Run it again" icon={RefreshCw} look="icon" onClick={() => runLayer(layer.query)} />
        <Button label="Open in the workbench" icon={PencilLine} look="icon" onClick={edit} />
        <Button label="Remove" icon={Trash2} look="icon" onClick={() => replace()} />
      </div>
      <Failure text={failure} />
    </div>
  );
}
