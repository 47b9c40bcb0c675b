import { Download, History, MapPin, X } from "lucide-preact";
import type { VNode } from "preact";
import { fitShapes } from "../chart/chart";
import { playBack, togglePlaying } from "../time/playback";
import { Button, usePages } from "../ui/controls";
import { count, number } from "../ui/format";
import { isGeometry, timeSpanOf, type Mark } from "./plot";
import { download, result, resultPlot } from "./session";
import { isNumber, type Term } from "./terms";
import { abbreviated } from "./vocabulary";

const LONGEST_CELL = 200;

export function Results({ query, table, millis }: NonNullable<typeof result.value>): VNode {
  const pages = usePages(200);
  const { marks = [], undrawn = 0 } = resultPlot.value ?? {};
  const times = timeSpanOf(marks);
  const isGraph = table.variables.join() === "subject,predicate,object" && !/\bselect\b/i.test(query);
  const play = (): void => {
    if (times) playBack(times);
    togglePlaying();
  };
  const numeric = table.variables.map((_, column) =>
    table.rows.slice(0, 50).some((row) => row[column] && isNumber(row[column])),
  );
  return (
    <>
      <div class="toolbar">
        <span class="hint grow" role="status">
          {table.cut ? `The first ${count(table.rows.length, "row")}` : count(table.rows.length, "row")} in{" "}
          {number(Math.round(millis))} ms{marks.length > 0 && `, ${number(marks.length)} on the map`}
        </span>
        {times && (
          <Button label="Play" icon={History} look="quiet" hint="Play the result through its times" onClick={play} />
        )}
        {isGraph ? (
          <Button
            label="Turtle"
            icon={Download}
            look="quiet"
            onClick={() => download(query, "text/turtle", "result.ttl")}
          />
        ) : (
          <Button label="CSV" icon={Download} look="quiet" onClick={() => download(query, "text/csv", "result.csv")} />
        )}
        {resultPlot.value && !isGraph && (
          <Button
            label="GeoJSON"
            icon={Download}
            look="quiet"
            onClick={() => download(query, "application/geo+json", "result.geojson")}
          />
        )}
        <Button label="Clear the result" icon={X} look="icon" onClick={() => (result.value = undefined)} />
      </div>
      {table.cut && <p class="note">There are more rows. A download has all of them.</p>}
      {table.note && <p class="note">{table.note}</p>}
      {undrawn > 0 && (
        <p class="note">
          The map leaves out {count(undrawn, "shape")}: it draws WKT and GeoJSON in WGS 84 or Web Mercator.
        </p>
      )}
      <div class="scroll" tabIndex={0} role="region" aria-label="Rows">
        <table class="results">
          <thead>
            <tr>
              {table.variables.map((variable, column) => (
                <th key={variable} scope="col" class={numeric[column] ? "numeric" : undefined}>
                  {variable}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.slice(0, pages.size.value).map((cells, row) => (
              <tr key={row}>
                {cells.map((term, column) => (
                  <td key={column} class={numeric[column] ? "numeric" : undefined}>
                    {term && <Cell term={term} row={row} marks={marks} />}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {pages.more(table.rows.length)}
      </div>
    </>
  );
}

function Cell({ term, row, marks }: { term: Term; row: number; marks: Mark[] }): VNode {
  const text = term.kind === "iri" ? abbreviated(term.value) : term.value;
  const brief = text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
  if (!isGeometry(term)) return <span title={term.kind === "iri" ? term.value : brief}>{brief}</span>;
  const show = (): void => fitShapes(marks.filter((mark) => mark.row === row).map(({ shape }) => shape));
  return (
    <button class="link" title="Show it on the map" onClick={show}>
      <MapPin size={13} aria-hidden />
      <span>{brief}</span>
    </button>
  );
}
