openapi: 3.0.3
info:
  title: Pelorus
  version: "1"
  description: >-
    Vessels, tracks, zones and alerts from AIS. An MMSI is a string of nine digits, times are ISO 8601 in UTC, and
    coordinates are longitude, then latitude. Errors are `application/problem+json`, with the cause in `detail`.
  license: {name: Apache-2.0, url: "https://www.apache.org/licenses/LICENSE-2.0"}
servers: [{url: .}]
security: [{token: []}]
tags:
  - {name: Vessels, description: "The picture, now and in the past"}
  - {name: Alerts}
  - {name: Zones and ports}
  - {name: SPARQL}
  - {name: Rules}
  - {name: Data, description: What goes in and out in bulk}
  - {name: Maps, description: The dashboard's saved maps}
  - {name: OGC API Features}
  - {name: OGC API Moving Features, description: The routes that read}
  - {name: Access}
  - {name: Service}

paths:
  /api/vessels:
    get:
      tags: [Vessels]
      summary: Each vessel at its newest plausible position
      parameters:
        - &bbox {$ref: "#/components/parameters/bbox"}
        - {name: q, in: query, schema: &text {type: string}, description: "A part of the name, the beginning of the MMSI or IMO number, or the call sign"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 20}, description: With q only}
      responses:
        "200": {description: The vessels, content: {application/geo+json: {schema: {type: object, properties: {type: *text, features: {type: array, items: &vessel {$ref: "#/components/schemas/Vessel"}}}}}}}
        default: &problem {$ref: "#/components/responses/Problem"}
  /api/vessels/{mmsi}:
    get:
      tags: [Vessels]
      summary: One vessel
      parameters: [&mmsi {name: mmsi, in: path, required: true, schema: *text}]
      responses:
        "200": {description: The vessel, content: {application/geo+json: {schema: *vessel}}}
        default: *problem
  /api/vessels/{mmsi}/track:
    get:
      tags: [Vessels]
      summary: A vessel's trajectories and port calls
      description: >-
        A feature for each trajectory that reaches into the span, with its line cut to it, the `times` of its
        coordinates, and its `segments`. The member `portCalls` lists the calls.
      parameters: [*mmsi, &from {$ref: "#/components/parameters/from"}, &to {$ref: "#/components/parameters/to"}]
      responses: &features
        "200": {$ref: "#/components/responses/Features"}
        default: *problem
  /api/playback:
    get:
      tags: [Vessels]
      summary: The traffic of a past span, thinned to frames
      description: >-
        A MultiPoint for each trajectory, with its `times`, `speeds`, `courses` and `headings`: the last fix at or before
        each frame, and the first after the span. A fix that is on no trajectory has a feature of its own.
      parameters:
        - {name: from, in: query, required: true, schema: &time {type: string, format: date-time}}
        - {name: to, in: query, required: true, schema: *time}
        - {name: frames, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 30}}
        - {name: mmsi, in: query, schema: *text}
        - *bbox
      responses: *features
  /api/density:
    get:
      tags: [Vessels]
      summary: How many vessels passed through each cell of a grid
      parameters:
        - *bbox
        - {name: columns, in: query, schema: &cells {type: integer, minimum: 1, maximum: 1000, default: 200}}
        - {name: rows, in: query, schema: *cells}
        - *from
        - *to
      responses:
        "200":
          description: The cells that are not empty, each as its column from the west, its row from the south, and its vessels
          content: {application/json: {schema: {type: object, properties: {bbox: &numbers {type: array, items: &number {type: number}}, columns: &whole {type: integer}, rows: *whole, cells: {type: array, items: {type: array, items: *whole}}}}}}
        default: *problem
  /api/usual-traffic:
    get:
      tags: [Vessels]
      summary: What is usual at each place, by kind of vessel and direction
      parameters: [*bbox, *from, *to]
      responses: *features
  /api/stream:
    get:
      tags: [Vessels, Alerts]
      summary: Positions and alerts as they come
      description: Server-sent events named `position` and `alert`. It never ends, so this page cannot show its answer.
      parameters:
        - {name: events, in: query, schema: {type: string, enum: [alert, position]}}
        - *bbox
        - {name: lastEventId, in: query, schema: *whole, description: "Begins with the alerts after this event, as the header Last-Event-ID does"}
      responses:
        "200": {description: The stream, content: {text/event-stream: &anyText {schema: *text}}}
        default: *problem

  /api/alerts:
    get:
      tags: [Alerts]
      summary: The alert log, the most recently raised first
      parameters:
        - {name: type, in: query, explode: false, schema: &texts {type: array, items: *text}}
        - {name: severity, in: query, explode: false, schema: {type: array, items: &severity {type: string, enum: [info, warning, critical]}}}
        - {name: state, in: query, explode: false, schema: {type: array, items: &state {type: string, enum: [open, closed, withdrawn]}}}
        - &mmsis {name: mmsi, in: query, explode: false, schema: *texts}
        - {name: zone, in: query, schema: *texts, description: Ids or names}
        - {name: acknowledged, in: query, schema: &flag {type: boolean}}
        - *from
        - *to
        - &limit {$ref: "#/components/parameters/limit"}
        - &after {name: after, in: query, schema: *text, description: From the page before}
      responses:
        "200":
          description: A page, and the address of the next
          content: {application/json: {schema: {type: object, properties: {alerts: {type: array, items: &alert {$ref: "#/components/schemas/Alert"}}, next: &textOrNull {type: string, nullable: true}}}}}
        default: *problem
  /api/alerts/{id}:
    get:
      tags: [Alerts]
      summary: One alert
      parameters: [&id {name: id, in: path, required: true, schema: *text}]
      responses: &oneAlert
        "200": {description: The alert, content: {application/json: {schema: *alert}}}
        default: *problem
  /api/alerts/{id}/ack:
    post:
      tags: [Alerts]
      summary: Acknowledge an alert
      parameters: [*id]
      requestBody: {content: {application/json: {schema: {type: object, properties: {comment: {type: string, maxLength: 4000}}}}}}
      responses: *oneAlert
  /api/deliveries:
    get:
      tags: [Alerts]
      summary: What waits for each receiver of alerts
      responses:
        "200":
          description: The receivers
          content: {application/json: {schema: {type: object, properties: {deliveries: {type: array, items: {type: object, properties: {receiver: *text, pending: *whole, retries: *whole, lastError: *textOrNull}}}}}}}
        default: *problem
  /api/thresholds:
    get:
      tags: [Alerts]
      summary: The thresholds of detection in force
      responses:
        "200": {description: Each by its name, content: {application/json: {schema: {type: object, additionalProperties: *text}}}}
        default: *problem
  /api/reprocess:
    post:
      tags: [Alerts]
      summary: Analyse stored positions again
      parameters: [*from, *to]
      responses:
        "200": {description: It is done, content: {application/json: {schema: {type: object, properties: {vessels: *whole}}}}}
        default: *problem

  /api/zones:
    get: {tags: [Zones and ports], summary: Every zone, responses: *features}
    post:
      tags: [Zones and ports]
      summary: Add a zone, or a collection of them
      parameters:
        - {name: partial, in: query, schema: *flag, description: "Stores the valid ones, and lists the others under refused"}
        - {name: source, in: query, schema: *text, description: Each zone replaces the one of its name from this source}
      requestBody: &zoneBody {required: true, content: &zoneContent {application/geo+json: {schema: {$ref: "#/components/schemas/Zone"}}}}
      responses:
        "201": {description: "The same, with ids", content: *zoneContent}
        default: *problem
  /api/zones/{id}:
    parameters: [*id]
    get:
      tags: [Zones and ports]
      summary: One zone
      responses: &oneZone
        "200": {description: The zone, content: *zoneContent}
        default: *problem
    put: {tags: [Zones and ports], summary: Replace a zone whole, requestBody: *zoneBody, responses: *oneZone}
    delete:
      tags: [Zones and ports]
      summary: Delete a zone, keeping its visits and alerts
      responses: &deleted
        "204": {description: It is gone}
        default: *problem
  /api/ports:
    get: {tags: [Zones and ports], summary: Every port, responses: *features}
    post:
      tags: [Zones and ports]
      summary: Replace a set of ports
      parameters: [&source {name: source, in: query, required: true, schema: *text, description: The name of what is replaced}]
      requestBody: &featuresBody {required: true, content: {application/geo+json: {schema: {$ref: "#/components/schemas/Features"}}}}
      responses: &imported
        "200":
          description: How many were taken, and why the others were not
          content: {application/json: {schema: {type: object, properties: {imported: *whole, refused: *texts}}}}
        default: *problem

  /sparql:
    get: &askByGet
      tags: [SPARQL]
      summary: Run a query; without one, the service description
      parameters:
        - {name: query, in: query, schema: *text, example: "SELECT (COUNT(*) AS ?vessels) { ?vessel a pel:Vessel }"}
        - &timeout {name: timeout, in: query, schema: *number, description: "Seconds, where fewer than the service's limit"}
        - &explain {name: explain, in: query, schema: *flag, description: Gives the SQL and its plan}
        - &dialect {name: dialect, in: query, schema: {type: string, enum: [sparql, sparql-st, stsparql]}}
        - &infer {name: infer, in: query, schema: *flag, description: With false only the statements that are asserted match}
        - &defaultGraph {name: default-graph-uri, in: query, schema: *texts}
        - &namedGraph {name: named-graph-uri, in: query, schema: *texts}
      responses: &answers
        "200":
          description: The answer, in the format that Accept chooses
          content:
            application/sparql-results+json: &anyObject {schema: &object {type: object}}
            application/sparql-results+xml: *anyText
            text/csv: *anyText
            text/tab-separated-values: *anyText
            application/geo+json: *anyObject
            text/turtle: *anyText
            application/n-triples: *anyText
            application/ld+json: {}
            application/rdf+xml: *anyText
        default: *problem
    post: &askByPost
      tags: [SPARQL]
      summary: Run a query, or as an editor an update
      parameters:
        - *timeout
        - *explain
        - *dialect
        - *infer
        - *defaultGraph
        - *namedGraph
        - {name: using-graph-uri, in: query, schema: *texts}
        - {name: using-named-graph-uri, in: query, schema: *texts}
      requestBody:
        required: true
        content:
          application/sparql-query: {schema: *text, example: "SELECT ?name { ?vessel a pel:Tanker ; pel:hasName ?name } LIMIT 10"}
          application/sparql-update: *anyText
          application/x-www-form-urlencoded: {schema: {type: object, properties: {query: *text, update: *text}}}
      responses: *answers
  /datasets/{name}/sparql:
    parameters: [&dataset {name: name, in: path, required: true, schema: *text, example: geonames}]
    get: {<<: *askByGet, summary: "Query geonames, osm or a data set of your own"}
    post: {<<: *askByPost, summary: "The same, or update a data set of your own"}
  /data:
    get: &readStatements
      tags: [SPARQL]
      summary: The asserted statements, by the Graph Store Protocol
      parameters: &graphs
        - {name: graph, in: query, schema: *text, description: "A named graph. Without this or default, all graphs"}
        - {name: default, in: query, schema: *text, allowEmptyValue: true}
      responses:
        "200":
          description: TriG or N-Quads for all graphs, and the others for one
          content: {application/trig: *anyText, application/n-quads: *anyText, text/turtle: *anyText, application/n-triples: *anyText, application/rdf+xml: *anyText, application/ld+json: {}}
        default: *problem
    post: &addStatements
      tags: [SPARQL]
      summary: Add statements, in any syntax of RDF
      parameters: *graphs
      requestBody: {required: true, content: {text/turtle: *anyText, "*/*": *anyText}}
      responses:
        "200": &changed {description: "How many were read, added and removed, with notes", content: {application/json: *anyObject}}
        "201": *changed
        default: *problem
    put: &replaceStatements {<<: *addStatements, summary: Replace statements}
    delete: &removeStatements
      tags: [SPARQL]
      summary: Remove statements
      parameters: *graphs
      responses: {"204": {description: Removed}, default: *problem}
  /datasets/{name}/data:
    parameters: [*dataset]
    get: *readStatements
    post: *addStatements
    put: *replaceStatements
    delete: {<<: *removeStatements, summary: "Remove a graph, or the data set"}
  /ontology:
    get:
      tags: [SPARQL]
      summary: The ontology
      responses:
        "200": {description: In the format that Accept chooses, content: {text/turtle: *anyText, application/n-triples: *anyText, application/ld+json: {}, application/rdf+xml: *anyText}}
        default: *problem
  /api/vocabulary:
    get:
      tags: [SPARQL]
      summary: The base, prefixes, terms and functions that a query can use
      responses:
        "200":
          description: What an editor completes
          content: {application/json: {schema: {type: object, properties: {base: *text, prefixes: {type: object, additionalProperties: *text}, terms: {type: array, items: {type: object, properties: {iri: *text, kind: {type: string, enum: [class, property, function]}, comment: *text}}}}}}}
        default: *problem
  /api/examples:
    get:
      tags: [SPARQL]
      summary: The example questions
      responses:
        "200": {description: By name, content: {application/json: {schema: {type: object, properties: {examples: {type: array, items: {type: object, properties: {name: *text, title: *text, query: *text}}}}}}}}
        default: *problem

  /api/rules:
    get:
      tags: [Rules]
      summary: Every rule, with its state
      responses:
        "200": {description: The rules, content: {application/json: {schema: {type: object, properties: {rules: {type: array, items: &rule {$ref: "#/components/schemas/Rule"}}}}}}}
        default: *problem
    post:
      tags: [Rules]
      summary: Add a rule
      requestBody: &ruleBody {required: true, content: &ruleContent {application/json: {schema: *rule}}}
      responses:
        "201": &newRule {description: The new rule, content: *ruleContent}
        default: *problem
  /api/rules/{name}:
    parameters: [&name {name: name, in: path, required: true, schema: *text}]
    get:
      tags: [Rules]
      summary: One rule
      responses:
        "200": &oneRule {description: The rule, content: *ruleContent}
        default: *problem
    put:
      tags: [Rules]
      summary: Add or replace a rule; without text, change only what is named
      requestBody: *ruleBody
      responses: {"200": *oneRule, "201": *newRule, default: *problem}
    delete: {tags: [Rules], summary: Delete a rule, responses: *deleted}
  /api/rules/trial:
    post:
      tags: [Rules]
      summary: What a rule would have found in the past
      description: The body is a rule, or only the name of a stored one. Nothing is stored.
      parameters: [*from, *to]
      requestBody: *ruleBody
      responses:
        "200": {description: Its findings, content: {application/json: {schema: {type: object, properties: {notes: *texts, alerts: &objects {type: array, items: *object}, classified: {type: array, items: {}}}}}}}
        default: *problem

  /api/ingest:
    get:
      tags: [Data]
      summary: The largest upload
      responses:
        "200": {description: In bytes, content: {application/json: {schema: {type: object, properties: {maxUploadBytes: *whole}}}}}
        default: *problem
    post:
      tags: [Data]
      summary: Store and analyse a file of AIS
      description: NMEA, CSV or JSON, plain or compressed. Sending a file again is always safe.
      parameters:
        - &fileName {name: name, in: query, schema: *text, description: What the file is called in messages}
        - {name: speed, in: query, schema: *text, description: Replays it at so many times its own pace}
        - {name: column, in: query, schema: *texts, description: "As the option --column of ingest"}
        - {name: start-time, in: query, schema: *text, description: For a log without times}
        - {name: timezone, in: query, schema: *text, description: Of times that name none}
        - {name: date-order, in: query, schema: *text}
        - {name: encoding, in: query, schema: *text}
      requestBody: &fileBody {required: true, content: {application/octet-stream: {schema: {type: string, format: binary}}}}
      responses:
        "200":
          description: The counts
          content: {application/json: {schema: {type: object, properties: {format: *text, lines: *whole, vessels: *whole, stored: *whole, duplicates: *whole, rejected: &counts {type: object, additionalProperties: *whole}, skipped: *counts, firstRejections: *objects, notes: *texts}}}}
        default: *problem
  /api/rejections:
    get:
      tags: [Data]
      summary: The lines that could not be read
      parameters: [{name: source, in: query, schema: *text}, {name: reason, in: query, schema: *text}, *limit, *after]
      responses:
        "200":
          description: A page; while there is a next, pass it as after
          content: {application/json: {schema: {type: object, properties: {rejections: {type: array, items: {type: object, properties: {source: *text, line: *whole, reason: *text, detail: *text, text: *text, rejectedAt: *time}}}, next: {}}}}}
        default: *problem
  /api/feeds:
    get:
      tags: [Data]
      summary: The state of each live feed
      responses:
        "200": {description: The feeds, content: {application/json: {schema: {type: object, properties: {feeds: &feeds {type: array, items: {$ref: "#/components/schemas/Feed"}}}}}}}
        default: *problem
  /api/feeds/relay:
    post:
      tags: [Data]
      summary: How pelorus ingest forwards a feed; not for other clients
      requestBody: {required: true, content: {application/json: *anyObject}}
      responses:
        "200": {description: The batch is in Kafka, content: {application/json: {schema: {type: object, properties: {accepted: *whole}}}}}
        default: *problem
  /api/layers:
    get:
      tags: [Data]
      summary: The imported layers
      responses:
        "200": {description: Each with its class and properties in the graph, content: {application/json: {schema: {type: object, properties: {layers: *objects}}}}}
        default: *problem
    post: {tags: [Data], summary: Import or replace a layer, parameters: [*source], requestBody: *featuresBody, responses: *imported}
  /api/layers/{name}:
    parameters: [*name]
    get:
      tags: [Data]
      summary: A layer's features for drawing, cut to a box and the largest first
      parameters:
        - *bbox
        - {name: tolerance, in: query, schema: *number, description: "Of the simplification, in degrees"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, default: 10000}}
      responses: *features
    delete: {tags: [Data], summary: Delete a layer, responses: *deleted}
  /api/detections:
    get:
      tags: [Data]
      summary: What radars and satellites have seen, the newest first
      parameters:
        - *bbox
        - *from
        - *to
        - {name: status, in: query, explode: false, schema: {type: array, items: {type: string, enum: [matched, dark, structure, uncovered, pending]}}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100000, default: 10000}}
      responses: *features
    post:
      tags: [Data]
      summary: Store detections, and match them with AIS
      parameters:
        - {name: source, in: query, schema: *text, description: The sensor of those that name none}
        - {name: accuracy, in: query, schema: {type: number, default: 100}, description: "In metres, of those that give none"}
        - {name: timezone, in: query, schema: *text}
        - {name: date-order, in: query, schema: {type: string, enum: [dmy, mdy, ymd]}}
        - {name: partial, in: query, schema: *flag, description: Store the sound ones though others are refused}
      requestBody: {required: true, content: {text/csv: {schema: *text}, application/geo+json: {schema: *object}}}
      responses:
        "200": {description: "How many are new, and how many have each status", content: {application/json: {schema: {type: object, properties: {stored: *whole, duplicates: *whole, matched: *whole, dark: *whole, structure: *whole, uncovered: *whole, pending: *whole, refused: *texts}}}}}
        default: *problem
  /api/grids:
    get:
      tags: [Data]
      summary: The imported grids
      responses: &grids
        "200": {description: "Each with its size, unit, times and range", content: {application/json: {schema: {type: object, properties: {grids: *objects, notes: *texts}}}}}
        default: *problem
    post:
      tags: [Data]
      summary: Import a GeoTIFF or NetCDF file
      parameters:
        - &gridName {name: name, in: query, required: true, schema: *text}
        - {name: variable, in: query, explode: false, schema: *texts, description: Take only these}
        - {name: crs, in: query, schema: *text, description: "Such as EPSG:25832"}
        - {name: time, in: query, schema: *time, description: Of a file that has none}
        - {name: valid-for, in: query, schema: *text, description: "The longest that a step holds, such as 3h"}
        - {name: waves, in: query, schema: *flag, description: It is the significant wave height in metres}
      requestBody: {required: true, content: {application/octet-stream: {schema: {type: string, format: binary}}}}
      responses: *grids
    delete: {tags: [Data], summary: "Delete a grid, or all of an import", parameters: [*gridName], responses: *deleted}
  /api/grids/values:
    get:
      tags: [Data]
      summary: A grid's values across a box, for drawing
      parameters:
        - *gridName
        - *bbox
        - &moment {name: time, in: query, schema: *time, description: "By default, now"}
        - {name: columns, in: query, schema: &side {type: integer, minimum: 1, maximum: 300, default: 100}}
        - {name: rows, in: query, schema: *side}
      responses:
        "200": {description: "Row by row from the south-west, with null for no value", content: {application/json: {schema: {type: object, properties: {bbox: *numbers, columns: *whole, rows: *whole, values: {type: array, items: {type: number, nullable: true}}}}}}}
        default: *problem
  /api/sea-state:
    get:
      tags: [Zones and ports]
      summary: Whether each zone with a wave limit is open, closed or unknown
      parameters: [*moment]
      responses:
        "200": {description: Each with its waves and its coming closures, content: {application/json: {schema: {type: object, properties: {time: *time, zones: *objects}}}}}
        default: *problem
  /api/datasets:
    get:
      tags: [Data]
      summary: How many places GeoNames and OpenStreetMap hold
      responses:
        "200": {description: The data sets, content: {application/json: {schema: {type: object, properties: {datasets: {type: array, items: {type: object, properties: {name: *text, places: *whole}}}}}}}}
        default: *problem
  /api/datasets/{name}:
    parameters: [*dataset]
    post:
      tags: [Data]
      summary: Import places
      description: A GeoNames dump; or for osm, GeoJSON features, one to a line. It may be zipped.
      parameters: [*fileName, {name: ports, in: query, schema: {type: boolean, default: true}, description: Makes ports of its harbours}]
      requestBody: *fileBody
      responses:
        "200": {description: The counts, content: {application/json: {schema: {type: object, properties: {imported: *whole, ports: *whole, refused: *whole, refusals: *texts, notes: *texts}}}}}
        default: *problem
    delete: {tags: [Data], summary: Empty a data set, responses: *deleted}
  /api/export:
    get:
      tags: [Data]
      summary: The graph as RDF, or tracks as CSV or GeoJSON
      parameters:
        - {name: format, in: query, schema: {type: string, enum: [turtle, ntriples, trig, nquads, csv, geojson], default: turtle}}
        - *from
        - *to
        - *mmsis
      responses:
        "200": {description: The export, content: {"*/*": *anyText}}
        default: *problem

  /api/maps:
    get:
      tags: [Maps]
      summary: The saved maps without their content, the last saved first
      responses:
        "200": {description: The maps, content: {application/json: {schema: {type: object, properties: {maps: {type: array, items: &map {$ref: "#/components/schemas/Map"}}}}}}}
        default: *problem
    post:
      tags: [Maps]
      summary: Save a map
      requestBody: &mapBody {required: true, content: &mapContent {application/json: {schema: *map}}}
      responses:
        "201": {description: "The map, which /?map=ID opens", content: *mapContent}
        default: *problem
  /api/maps/{id}:
    parameters: [*id]
    get:
      tags: [Maps]
      summary: One map
      responses: &oneMap
        "200": {description: The map, content: *mapContent}
        default: *problem
    put: {tags: [Maps], summary: Replace a map, requestBody: *mapBody, responses: *oneMap}
    delete: {tags: [Maps], summary: Delete a map, responses: *deleted}

  /ogc:
    get:
      tags: [OGC API Features]
      summary: The landing page
      parameters: [&f {name: f, in: query, schema: {type: string, enum: [json, geojson]}}]
      responses: &standard
        "200": {description: As the standard has it, content: {application/json: *anyObject}}
        default: *problem
  /ogc/conformance:
    get: {tags: [OGC API Features], summary: The conformance classes, parameters: [*f], responses: *standard}
  /ogc/collections:
    get: {tags: [OGC API Features], summary: The collections, parameters: [*f], responses: *standard}
  /ogc/collections/{collectionId}:
    get:
      tags: [OGC API Features]
      summary: A collection, with its extent
      parameters: [&collection {name: collectionId, in: path, required: true, schema: {type: string, enum: [vessels, tracks, zones, alerts]}}, *f]
      responses: *standard
  /ogc/collections/{collectionId}/schema:
    get:
      tags: [OGC API Features]
      summary: The properties of a collection's features
      parameters: [*collection]
      responses:
        "200": {description: A JSON Schema, content: {application/schema+json: *anyObject}}
        default: *problem
  /ogc/collections/{collectionId}/items:
    get:
      tags: [OGC API Features, OGC API Moving Features]
      summary: A page of features; the link next leads to the one after
      parameters:
        - *collection
        - &ogcBox {name: bbox, in: query, style: form, explode: false, schema: {type: array, minItems: 4, maxItems: 6, items: *number}}
        - &datetime {name: datetime, in: query, style: form, explode: false, schema: *text, description: "A time, or START/END with .. for an open end"}
        - *limit
        - *after
        - &subTrajectory {name: subTrajectory, in: query, schema: *flag, description: "Of tracks, only the movement within datetime"}
        - *f
      responses: *features
  /ogc/collections/{collectionId}/items/{featureId}:
    get:
      tags: [OGC API Features, OGC API Moving Features]
      summary: One feature
      parameters: [*collection, &feature {name: featureId, in: path, required: true, schema: *text}, *f]
      responses:
        "200": {description: The feature, content: {application/geo+json: {schema: &geoFeature {$ref: "#/components/schemas/Feature"}}}}
        default: *problem
  /ogc/collections/tracks/items/{featureId}/tgsequence:
    get:
      tags: [OGC API Moving Features]
      summary: A track as a moving point
      parameters:
        - *feature
        - *ogcBox
        - *datetime
        - *limit
        - &leaf {name: leaf, in: query, explode: false, schema: {type: array, items: *time}, description: "Only the values at these times, which must rise"}
        - *subTrajectory
        - *f
      responses: *standard
  /ogc/collections/tracks/items/{featureId}/tgsequence/{tGeometryId}/{measure}:
    get:
      tags: [OGC API Moving Features]
      summary: What follows from a track's positions
      parameters:
        - *feature
        - {name: tGeometryId, in: path, required: true, schema: {type: string, enum: [path]}}
        - {name: measure, in: path, required: true, schema: {type: string, enum: [distance, velocity, acceleration]}}
        - *datetime
        - *leaf
        - &subValue {name: subTemporalValue, in: query, schema: *flag, description: Only the values within datetime}
        - *f
      responses: *standard
  /ogc/collections/tracks/items/{featureId}/tproperties:
    get:
      tags: [OGC API Moving Features]
      summary: The measures that the vessel reported along a track
      parameters: [*feature, *datetime, *limit, *after, *subValue, *f]
      responses: *standard
  /ogc/collections/tracks/items/{featureId}/tproperties/{tPropertyName}:
    get:
      tags: [OGC API Moving Features]
      summary: The values of one measure
      parameters: [*feature, {name: tPropertyName, in: path, required: true, schema: {type: string, enum: [speed, course, heading]}}, *datetime, *leaf, *subValue, *f]
      responses: *standard

  /api/session:
    get:
      tags: [Access]
      summary: Whether a login is needed, and who the caller is
      security: &open []
      responses: &session
        "200": {description: The roles are all that the caller's own cover, content: {application/json: {schema: {type: object, properties: {login: *flag, name: *text, roles: &roles {type: array, items: {type: string, enum: [viewer, analyst, operator, feeder, admin]}}}}}}}
        default: *problem
    post: {tags: [Access], summary: "Put the bearer token into a cookie, for a browser", responses: *session}
    delete: {tags: [Access], summary: Clear that cookie, security: *open, responses: *deleted}
  /api/tokens:
    get:
      tags: [Access]
      summary: The tokens, without their secrets
      responses:
        "200": {description: By name, content: {application/json: {schema: {type: object, properties: {tokens: {type: array, items: {type: object, properties: {name: *text, roles: *roles, createdAt: *time, expiresAt: *textOrNull}}}}}}}}
        default: *problem
    post:
      tags: [Access]
      summary: Create a token
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [name, roles], properties: {name: *text, roles: *roles, expires: {type: string, example: 90d}}}}}}
      responses:
        "201": {description: "The token, which cannot be had again", content: {application/json: {schema: {type: object, properties: {name: *text, token: *text}}}}}
        default: *problem
  /api/tokens/{name}:
    delete: {tags: [Access], summary: Revoke a token, parameters: [*name], responses: *deleted}
  /api/audit:
    get:
      tags: [Access]
      summary: The changes to zones, rules, tokens and acknowledgements, the newest first
      parameters: [{name: kind, in: query, schema: {type: string, enum: [zone, rule, token, alert]}}, *limit, *after]
      responses:
        "200":
          description: A page; while there is a next, pass it as after
          content: {application/json: {schema: {type: object, properties: {next: *whole, entries: {type: array, items: {type: object, properties: {id: *whole, at: *time, actor: *text, kind: *text, action: *text, subject: *text, detail: *object}}}}}}}
        default: *problem

  /api/status:
    get:
      tags: [Service]
      summary: What the dashboard's status strip shows
      responses:
        "200": {description: A member that is not known is left out, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: *problem
  /health:
    get:
      tags: [Service]
      summary: Whether reports can be stored
      security: *open
      responses: &health
        "200": {description: All is well, content: {application/json: {schema: {type: object, properties: {status: {type: string, enum: [UP]}, warning: *text}}}}}
        "503": *problem
  /health/live:
    get: {tags: [Service], summary: Whether the process runs, security: *open, responses: *health}
  /health/ready:
    get: {tags: [Service], summary: Whether it can answer requests, security: *open, responses: *health}
  /metrics:
    get:
      tags: [Service]
      summary: Prometheus metrics of this process
      responses: {"200": {description: The metrics, content: {text/plain: *anyText}}}
  /openapi.json:
    get:
      tags: [Service]
      summary: This description
      responses: {"200": {description: OpenAPI 3.0, content: {"application/vnd.oai.openapi+json;version=3.0": *anyObject}}}
  /docs:
    get:
      tags: [Service]
      summary: A page to browse this description
      responses: &page {"200": {description: The page, content: {text/html: *anyText}}}
  /:
    get:
      tags: [Service]
      summary: The dashboard
      parameters: [{name: map, in: query, schema: *text, description: The id of a saved map}]
      responses: *page
  /assets/{file}:
    get:
      tags: [Service]
      summary: A file of the dashboard
      parameters: [{name: file, in: path, required: true, schema: *text}]
      responses:
        "200": {description: The file, content: {"*/*": {}}}
        default: *problem

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "One of pelorus token, or of the OpenID Connect provider. A service on loopback needs none."}
  parameters:
    bbox:
      {name: bbox, in: query, explode: false, schema: {type: array, minItems: 4, maxItems: 4, items: *number}, description: "West, south, east and north. A west greater than the east spans 180°"}
    from: {name: from, in: query, schema: *time}
    to: {name: to, in: query, schema: *time}
    limit: {name: limit, in: query, style: form, explode: false, schema: {type: integer, minimum: 1, maximum: 10000, default: 100}}
  responses:
    Problem:
      description: What went wrong. A query's syntax error has its line and column
      content: {application/problem+json: {schema: {type: object, required: [status, detail], properties: {type: *text, title: *text, status: *whole, detail: *text, line: *whole, column: *whole}}}}
    Features:
      description: A GeoJSON feature collection
      content: {application/geo+json: {schema: {$ref: "#/components/schemas/Features"}}}
  schemas:
    Geometry:
      type: object
      nullable: true
      required: [type]
      properties: {type: *text, coordinates: {type: array, items: {}}}
    Feature:
      type: object
      required: [type]
      properties: {type: &isFeature {type: string, enum: [Feature]}, id: *text, geometry: &geometry {$ref: "#/components/schemas/Geometry"}, properties: *object}
    Features:
      type: object
      required: [type, features]
      properties: {type: {type: string, enum: [FeatureCollection]}, features: {type: array, items: *geoFeature}}
    Vessel:
      type: object
      description: What a vessel did not report has no member.
      properties:
        type: *isFeature
        id: *text
        geometry: *geometry
        properties:
          type: object
          required: [mmsi]
          properties:
            mmsi: *text
            time: *time
            speed: {type: number, description: Knots}
            course: *number
            heading: *whole
            status: {type: integer, description: AIS's navigational status}
            name: *text
            callSign: *text
            imo: *text
            flag: {type: string, description: ISO 3166-1 alpha-2}
            aisClass: *text
            shipType: *whole
            length: &metres {type: number, description: Metres}
            beam: *metres
            toBow: *metres
            toPort: *metres
            draught: *metres
            destination: *text
            eta: *text
            simulated: *flag
    Zone:
      type: object
      description: A polygon, a multipolygon, or a point with radiusMetres. Other properties are kept.
      required: [type, geometry]
      properties:
        type: *isFeature
        id: {type: string, readOnly: true}
        geometry: *geometry
        properties:
          type: object
          properties:
            name: *text
            noEntry: *flag
            maxSpeedKnots: *number
            bannedTypes: {type: array, items: {}, description: "Names such as tanker, AIS's numbers, or ranges"}
            maxDwell: {description: "Such as 30m or PT30M, or seconds"}
            exempt: {type: array, items: {}, description: MMSIs or types}
            validFrom: *time
            validTo: *time
            radiusMetres: *number
            protected: *flag
      example:
        type: Feature
        geometry: {type: Point, coordinates: [7.89, 54.18]}
        properties: {name: Helgoland roads, radiusMetres: 3000, maxSpeedKnots: 8}
    Alert:
      type: object
      required: [id, type, severity, state, vessels, start, raisedAt, message, evidence]
      properties:
        id: *text
        type: *text
        rule: *text
        severity: *severity
        state: *state
        vessels: *texts
        zone: *textOrNull
        start: *time
        end: {type: string, format: date-time, nullable: true}
        raisedAt: *time
        message: *text
        position: {type: array, items: *number, nullable: true}
        late: {type: boolean, description: "It was found in history, and not delivered"}
        acknowledged: {type: object, nullable: true, properties: {at: *time, comment: *textOrNull}}
        evidence: {type: object, properties: {measured: *object, thresholds: *object, positions: *objects}}
    Rule:
      type: object
      properties:
        name: *text
        text: {type: string, description: SPARQL or SWRL}
        severity: *severity
        message: *text
        gap: {type: string, description: The longest time between two matches of one episode}
        enabled: *flag
        origin: {type: string, enum: [api, file, shipped], readOnly: true}
        state: {type: string, enum: ["on", "off", failing], readOnly: true}
        error: {type: string, readOnly: true}
        ranAt: {type: string, format: date-time, readOnly: true}
        tookMillis: {type: integer, readOnly: true}
        backlog: {type: integer, readOnly: true}
      example:
        name: fast-tanker
        text: "Tanker(?v) ^ hasLocation(?v, ?p) ^ hasSpeed(?p, ?knots) ^ swrlb:greaterThan(?knots, 18) ^ hasDateTime(?p, ?t) -> Alert(?v, ?t)"
        message: "{vessel} is fast."
    Feed:
      type: object
      properties:
        name: *text
        url: *text
        state: {type: string, enum: [connecting, connected, listening, waiting, silent, retrying, stopped]}
        rate: {type: number, description: Reports a second}
        lastMessage: *textOrNull
        reports: *whole
        lost: *whole
        reconnects: *whole
        error: *textOrNull
    Map:
      type: object
      required: [title]
      properties:
        id: {type: string, readOnly: true}
        title: {type: string, maxLength: 200}
        savedAt: {type: string, format: date-time, readOnly: true}
        content: {type: object, description: Kept as it is given}
      example: {title: Elbe, content: {version: 1, bbox: [8, 53.7, 9.5, 54.2]}}
    Status:
      type: object
      required: [now, vessels, revision, feeds, tiles]
      properties:
        now: *time
        trouble: {type: string, description: Why reports cannot be stored}
        warning: {type: string, description: "That Kafka has dropped records, or another process is in trouble"}
        vessels: *whole
        earliest: *time
        clock: {type: string, format: date-time, description: The time of the newest position}
        revision: {type: string, description: "Changes with the zones, ports and layers"}
        rate: {type: number, description: Reports stored a second}
        lag: {type: integer, description: Reports that wait in Kafka}
        feeds: *feeds
        lastFile: {type: object, properties: {name: *text, storedAt: *time, bbox: *numbers, from: *time, busiest: *time, to: *time}}
        tiles: {type: array, items: {type: object, properties: {name: *text, url: *text, attribution: *text}}}
