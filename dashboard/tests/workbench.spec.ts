import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, openPanel, press, test, writeQuery } from "./support/fixtures";

const NEAR_HARBOUR = `# Near Farhaven
SELECT ?name ?harbour ?time ?wkt {
  SERVICE <service:geonames> { [] gn:featureCode gn:H.HBR ; gn:name ?harbour ; geo:hasGeometry/geo:asWKT ?quay }
  ?vessel pel:hasName ?name ; pel:hasCurrentLocation ?now .
  ?now pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt
  FILTER(geof:metricDistance(?wkt, ?quay) < 20000)
} ORDER BY ?name`;

async function downloaded(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await download.path(), "utf8");
}

test("a federated query shows as a table and on the map, and as a saved map shows fresh data", async ({
  page,
  chart,
  service,
}) => {
  const harbour = [
    77,
    "Farhaven",
    "Farhaven",
    "",
    -10,
    -20,
    "H",
    "HBR",
    "SH",
    "",
    "",
    "",
    "",
    "",
    0,
    "",
    0,
    "UTC",
    "2024-01-01",
  ];
  await service.call("/api/datasets/geonames?ports=false", `${harbour.join("\t")}\n`);
  await service.report(
    { mmsi: 211000021, lon: -20.05, lat: -10, name: "=EARLY", secondsAgo: 500 },
    { mmsi: 211000022, lon: -19.95, lat: -10.02, name: "LATE" },
    { mmsi: 211000023, lon: -21, lat: -10, name: "AFAR" },
  );
  await chart.open(3, 0, 0);
  await openPanel(page, "Layers");
  await page.getByLabel("Vessels", { exact: true }).uncheck();
  await openPanel(page, "Workbench");
  await writeQuery(page, NEAR_HARBOUR);
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(page.getByRole("row")).toHaveText([/^name/, /^=EARLYFarhaven/, /^LATEFarhaven/]);
  await chart.expectAt(-19.95, -10.02, "LATE");

  await page.getByRole("slider").fill("100");
  await chart.expectAt(-20.05, -10, "=EARLY");
  await chart.expectAt(-19.95, -10.02, "");
  await press(page, "Live");

  expect(await downloaded(page, "CSV")).toMatch(/^name,harbour,time,wkt\r\n'=EARLY,Farhaven,/);
  expect(JSON.parse(await downloaded(page, "GeoJSON")).features[1].geometry.coordinates).toEqual([-19.95, -10.02]);
  await press(page, "SQL");
  await expect(page.getByRole("region", { name: "Generated SQL" })).toContainText("current_position");

  await press(page, "Save as layer");
  await press(page, "Save layer");
  await openPanel(page, "Maps");
  await page.getByLabel("Title of a new map").fill("Harbour watch");
  await press(page, "Save map");
  const link = await page.getByLabel("Link to this map").inputValue();

  await service.report({ mmsi: 211000024, lon: -20, lat: -10.01, name: "NEWCOMER" });

  await page.evaluate(() => localStorage.clear());
  await page.goto(link);
  await expect(page.getByRole("banner")).toContainText("Harbour watch");
  await chart.expectAt(-20, -10.01, "NEWCOMER");
  await openPanel(page, "Layers");
  await expect(page.getByRole("group", { name: "Near Farhaven" })).toContainText("3 features");
  await expect(page.getByLabel("Vessels", { exact: true })).not.toBeChecked();
  await press(page, "Close this map");
  await expect(page.getByLabel("Vessels", { exact: true })).toBeChecked();
  await expect(page.getByRole("group", { name: "Near Farhaven" })).toBeHidden();
});

test("the editor offers examples, completes terms, marks errors and cancels", async ({
  page,
  chart,
  allowedErrors,
}) => {
  await chart.open(3, 0, 0);
  await openPanel(page, "Workbench");
  const editor = page.getByRole("textbox", { name: "SPARQL query" });
  await page.getByLabel("Example questions").selectOption("Which ports have had the most calls?");
  await expect(editor).toContainText("pel:hasPortCall");

  await writeQuery(page, "SELECT * { ?vessel ");
  await page.keyboard.type("pel:hasCallS");
  await page.getByRole("option", { name: "pel:hasCallSign" }).click();
  await expect(editor).toHaveText("SELECT * { ?vessel pel:hasCallSign");

  allowedErrors.push(/status of 400/);
  const marked = page.locator(".cm-line:has(.cm-lintRange-error)");
  await writeQuery(page, "SELECT ?a {\n?a ?b ?c\nFILTRE (?c)\n}");
  await press(page, "Run");
  await expect(page.getByRole("alert")).toContainText("line 3");
  await expect(marked).toHaveText("FILTRE (?c)");
  await writeQuery(page, "SELECT ?a {\n?a pel:hasNam ?c\n}");
  await press(page, "Run");
  await expect(page.getByRole("alert")).toContainText("The nearest is pel:hasName");
  await expect(marked).toHaveText("?a pel:hasNam ?c");

  await page.route("**/sparql", () => undefined, { times: 1 });
  await press(page, "Run");
  await Promise.all([
    page.waitForEvent("requestfailed", (request) => request.url().endsWith("/sparql")),
    press(page, "Cancel"),
  ]);
  await expect(page.getByRole("alert")).toContainText("cancelled");
});

test("every form of query and of geometry is shown", async ({ page, chart, service }) => {
  await service.report({ mmsi: 211000025, lon: -10, lat: -40 });
  await chart.open(3, 0, 0);
  await openPanel(page, "Workbench");
  const run = async (query: string, cells: (string | RegExp)[]) => {
    await writeQuery(page, query);
    await press(page, "Run");
    await expect(page.getByRole("cell")).toHaveText(cells);
  };
  await run("ASK { FILTER(1 < 2) }", ["true"]);
  await press(page, "Save as layer");
  await page.getByLabel("Title").fill("Nothing");
  await press(page, "Save layer");
  await expect(page.getByRole("alert")).toContainText("no geometry");
  await press(page, "Close");
  await run('CONSTRUCT { pel:Vessel rdfs:label "a \\"ship\\" ." } {}', ["pel:Vessel", "rdfs:label", 'a "ship" .']);
  await run(
    `SELECT ?label ?shape { VALUES (?label ?shape) {
      ("swapped" "<http://www.opengis.net/def/crs/EPSG/0/4326> POINT(-30 -12)"^^geo:wktLiteral)
      ("json" '{"type":"Point","coordinates":[-11,-31]}'^^geo:geoJSONLiteral)
      (UNDEF "<http://www.opengis.net/def/crs/EPSG/0/25832> POINT(500000 6000000)"^^geo:wktLiteral) } }`,
    ["swapped", /4326/, "json", /Point/, "", /25832/],
  );
  await chart.expectAt(-12, -30, "swapped");
  await chart.expectAt(-11, -31, "json");
  await expect(page.getByText("The map leaves out 1 shape")).toBeVisible();
});

test("a query is tried and saved as a rule, which then raises alerts", async ({ page, chart, service }) => {
  await service.report({ mmsi: 211000026, lon: -5, lat: -30, name: "DART", knots: 44 });
  await chart.open(3, 0, 0);
  await openPanel(page, "Workbench");
  await writeQuery(
    page,
    "SELECT ?vessel ?time ?knots { ?vessel pel:hasLocation [ pel:hasSpeed ?knots ; pel:hasDateTime ?time ] FILTER(?knots > 40) }",
  );
  await press(page, "Save as rule");
  await page.getByLabel("Name", { exact: true }).fill("racing");
  await page.getByLabel("Severity").selectOption("Critical");
  await page.getByLabel("Message").fill("{vessel} races.");
  await press(page, "Try it on the last day");
  await expect(page.getByRole("dialog")).toContainText("raised 1 alert. DART (211000026) races.");
  await press(page, "Save rule");
  await expect(page.getByRole("checkbox", { name: "racing" })).toBeChecked();

  await service.report({ mmsi: 211000027, lon: -6, lat: -30, name: "ARROW", knots: 45 });
  await openPanel(page, "Alerts");
  await expect(page.getByRole("button", { name: /critical: Racing.*ARROW/ })).toBeVisible({ timeout: 120_000 });
});

test("a query in a dialect runs on statements, and its error is placed", async ({ page, request, allowedErrors }) => {
  allowedErrors.push(/status of 400/);
  const data = `<urn:x:radar> <urn:x:state> "dead" "[2024-01-01T00:00:00Z,2024-02-01T00:00:00Z)"^^strdf:period .`;
  await expect(await request.post("/data", { data })).toBeOK();
  await page.goto("/");
  await openPanel(page, "Workbench");
  await writeQuery(
    page,
    "SELECT ?state WHERE { ?s <urn:x:state> ?state #t . t-filter(#t contains 2024-01-15T00:00:00Z) }",
  );
  await page.getByLabel("Dialect").selectOption("sparql-st");
  await press(page, "Run");
  await expect(page.getByText("Syntax error at line 2, column 52")).toBeVisible();
  await page.getByLabel("Dialect").selectOption("stsparql");
  await press(page, "Run");
  await expect(page.getByRole("cell", { name: "dead" })).toBeVisible();
  await expect(await request.delete("/data")).toBeOK();
});
