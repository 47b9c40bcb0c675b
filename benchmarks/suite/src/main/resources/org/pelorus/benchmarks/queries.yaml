# Each question in SPARQL and in hand-written SQL; where a peer takes part, also in the form that suits it best.
# Constants.java fills in what stands between «». A selective one has the same answer however long the history is.
# The peers measure on a sphere, so their counts within a distance may differ a little: those are marked spherical.

- name: Current picture of a sea area
  sparql: |
    SELECT ?mmsi ?time ?wkt {
      ?vessel pel:hasMMSI ?mmsi ; pel:hasCurrentLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER geof:sfWithin(?wkt, "«sea»"^^geo:wktLiteral) }
  sql: |
    SELECT lpad(mmsi::text, 9, '0'), reported_at, ST_AsText(geom) FROM current_position
    WHERE ST_Within(geom, 'SRID=4326;«sea»'::geometry)

- name: Fastest vessels now
  sparql: |
    SELECT ?mmsi ?knots {
      ?vessel pel:hasMMSI ?mmsi ; pel:hasCurrentLocation/pel:hasSpeed ?knots . FILTER(?knots > «knots») }
    ORDER BY DESC(?knots) ?mmsi LIMIT 10
  sql: |
    SELECT lpad(mmsi::text, 9, '0'), speed FROM current_position WHERE speed > «knots» ORDER BY speed DESC, mmsi LIMIT 10

- name: One track
  selective: true
  sparql: |
    SELECT ?time ?wkt {
      ?vessel pel:hasMMSI "«mmsi»" ; pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER(?time >= "«start»"^^xsd:dateTime && ?time < "«halfHour»"^^xsd:dateTime) }
    ORDER BY ?time
  sql: |
    SELECT reported_at, ST_AsText(geom) FROM vessel_position
    WHERE mmsi = «mmsi» AND reported_at >= '«start»' AND reported_at < '«halfHour»' ORDER BY reported_at

- name: One vessel at a time
  selective: true
  sparql: |
    SELECT ?time ?wkt {
      <vessel/«mmsi»> pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER(?time < "«halfHour»"^^xsd:dateTime) }
    ORDER BY DESC(?time) LIMIT 1
  sql: |
    SELECT reported_at, ST_AsText(geom) FROM vessel_position
    WHERE mmsi = «mmsi» AND reported_at < '«halfHour»' ORDER BY reported_at DESC LIMIT 1

- name: Positions in a box
  sparql: |
    SELECT (COUNT(*) AS ?count) {
      ?position a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt . FILTER geof:sfWithin(?wkt, "«box»"^^geo:wktLiteral) }
  sql: |
    SELECT count(*) FROM vessel_position WHERE ST_Within(geom, 'SRID=4326;«box»'::geometry)
  jena: |
    SELECT (COUNT(*) AS ?count) {
      ?position spatial:intersectBoxGeom("«box»"^^geo:wktLiteral) ; a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfWithin(?wkt, "«box»"^^geo:wktLiteral) }

- name: Positions in a polygon
  sparql: |
    SELECT (COUNT(*) AS ?count) {
      ?position a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt . FILTER geof:sfIntersects(?wkt, "«area»"^^geo:wktLiteral) }
  sql: |
    SELECT count(*) FROM vessel_position WHERE ST_Intersects(geom, 'SRID=4326;«area»'::geometry)
  jena: |
    SELECT (COUNT(*) AS ?count) {
      ?position spatial:intersectBoxGeom("«area»"^^geo:wktLiteral) ; a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfIntersects(?wkt, "«area»"^^geo:wktLiteral) }
  stock: |
    SELECT (COUNT(*) AS ?count) { ?point geo:asWKT ?wkt . FILTER geof:sfIntersects(?wkt, "«area»"^^geo:wktLiteral) }

- name: Box and time window
  selective: true
  sparql: |
    SELECT ?mmsi ?time {
      ?vessel pel:hasMMSI ?mmsi ; pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER(geof:sfWithin(?wkt, "«box»"^^geo:wktLiteral)
             && ?time >= "«start»"^^xsd:dateTime && ?time < "«halfHour»"^^xsd:dateTime) }
  sql: |
    SELECT lpad(mmsi::text, 9, '0'), reported_at FROM vessel_position
    WHERE ST_Within(geom, 'SRID=4326;«box»'::geometry) AND reported_at >= '«start»' AND reported_at < '«halfHour»'
  jena: |
    SELECT ?mmsi ?time {
      ?position spatial:intersectBoxGeom("«box»"^^geo:wktLiteral) ; pel:hasDateTime ?time .
      FILTER(?time >= "«start»"^^xsd:dateTime && ?time < "«halfHour»"^^xsd:dateTime)
      ?position geo:hasGeometry/geo:asWKT ?wkt ; ^pel:hasLocation/pel:hasMMSI ?mmsi .
      FILTER geof:sfWithin(?wkt, "«box»"^^geo:wktLiteral) }

- name: Positions within a distance
  spherical: true
  sparql: |
    SELECT (COUNT(*) AS ?count) {
      ?position a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER(geof:distance(?wkt, "«point»"^^geo:wktLiteral, uom:metre) < 1000) }
  sql: |
    SELECT count(*) FROM vessel_position
    WHERE geom && ST_Expand('SRID=4326;«point»'::geometry, 0.0091 / cosd(«lat»), 0.0091)
      AND ST_DWithin(geom::geography, '«point»'::geography, 1000)
  jena: |
    SELECT (COUNT(*) AS ?count) { ?position spatial:nearbyGeom("«point»"^^geo:wktLiteral 1000 uom:metre) ; a pel:Position }
  stock: |
    SELECT (COUNT(*) AS ?count) {
      ?point geo:asWKT ?wkt . FILTER(geof:distance(?wkt, "«point»"^^geo:wktLiteral, uom:metre) < 1000) }

- name: Distance and time window
  selective: true
  sparql: |
    SELECT DISTINCT ?mmsi {
      ?vessel pel:hasMMSI ?mmsi ; pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER(geof:distance(?wkt, "«point»"^^geo:wktLiteral, uom:metre) < 1000
             && ?time >= "«start»"^^xsd:dateTime && ?time < "«halfHour»"^^xsd:dateTime) }
  sql: |
    SELECT DISTINCT lpad(mmsi::text, 9, '0') FROM vessel_position
    WHERE geom && ST_Expand('SRID=4326;«point»'::geometry, 0.0091 / cosd(«lat»), 0.0091)
      AND ST_DWithin(geom::geography, '«point»'::geography, 1000) AND reported_at >= '«start»' AND reported_at < '«halfHour»'

- name: Time window
  selective: true
  sparql: |
    SELECT (COUNT(*) AS ?count) (MAX(?knots) AS ?fastest) {
      ?position a pel:Position ; pel:hasDateTime ?time ; pel:hasSpeed ?knots .
      FILTER(?time >= "«start»"^^xsd:dateTime && ?time < "«minute»"^^xsd:dateTime) }
  sql: |
    SELECT count(speed), max(speed) FROM vessel_position WHERE reported_at >= '«start»' AND reported_at < '«minute»'

- name: Trajectories across a line
  sparql: |
    SELECT ?mmsi {
      ?vessel pel:hasMMSI ?mmsi ; pel:hasTrajectory/geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfIntersects(?wkt, "«line»"^^geo:wktLiteral) }
  sql: |
    SELECT lpad(mmsi::text, 9, '0') FROM trajectory_shape WHERE ST_Intersects(geom, 'SRID=4326;«line»'::geometry)
  jena: |
    SELECT ?mmsi {
      ?track spatial:intersectBoxGeom("«line»"^^geo:wktLiteral) ; ^pel:hasTrajectory/pel:hasMMSI ?mmsi ;
             geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfIntersects(?wkt, "«line»"^^geo:wktLiteral) }

- name: Stops in a sea area
  sparql: |
    SELECT (COUNT(*) AS ?count) (MAX(?seconds) AS ?longest) {
      ?stop a pel:Stop ; pel:hasDuration ?seconds ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfWithin(?wkt, "«sea»"^^geo:wktLiteral) }
  sql: |
    SELECT count(*), max(extract(epoch FROM segment.ended_at - started_at))
    FROM segment JOIN segment_shape USING (mmsi, started_at)
    WHERE kind = 'stop' AND ST_Within(geom, 'SRID=4326;«sea»'::geometry)
  jena: |
    SELECT (COUNT(*) AS ?count) (MAX(?seconds) AS ?longest) {
      ?stop a pel:Stop ; pel:hasDuration ?seconds ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfWithin(?wkt, "«sea»"^^geo:wktLiteral) }

- name: Zones joined with positions
  sparql: |
    SELECT ?name (COUNT(*) AS ?count) {
      ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry/geo:asWKT ?outline .
      ?position a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER(geof:sfIntersects(?outline, "«surroundings»"^^geo:wktLiteral) && geof:sfWithin(?wkt, ?outline)) }
    GROUP BY ?name
  sql: |
    SELECT name, count(*) FROM zone JOIN vessel_position AS fix ON ST_Within(fix.geom, zone.geom)
    WHERE NOT deleted AND ST_Intersects(zone.geom, 'SRID=4326;«surroundings»'::geometry) GROUP BY name
  jena: |
    SELECT ?name (COUNT(*) AS ?count) {
      { ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry/geo:asWKT ?outline .
        FILTER geof:sfIntersects(?outline, "«surroundings»"^^geo:wktLiteral) }
      ?position spatial:intersectBoxGeom(?outline) ; a pel:Position ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfWithin(?wkt, ?outline) }
    GROUP BY ?name

- name: Zones joined with the current picture
  sparql: |
    SELECT ?name (COUNT(*) AS ?count) {
      ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry/geo:asWKT ?outline .
      ?vessel pel:hasCurrentLocation [ pel:hasSpeed ?knots ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER(?knots > «knots» && geof:sfWithin(?wkt, ?outline)) }
    GROUP BY ?name
  sql: |
    SELECT name, count(*) FROM zone JOIN current_position AS fix ON ST_Within(fix.geom, zone.geom)
    WHERE NOT deleted AND speed > «knots» GROUP BY name
  jena: |
    SELECT ?name (COUNT(*) AS ?count) {
      { SELECT ?wkt { ?vessel pel:hasCurrentLocation ?fix . ?fix pel:hasSpeed ?knots ; geo:hasGeometry ?point .
                      ?point geo:asWKT ?wkt . FILTER(?knots > «knots») } }
      { SELECT ?name ?outline { ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry ?shape . ?shape geo:asWKT ?outline } }
      FILTER geof:sfWithin(?wkt, ?outline) }
    GROUP BY ?name

- name: Zones joined with trajectories
  sparql: |
    SELECT ?name (COUNT(*) AS ?count) {
      ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry/geo:asWKT ?outline .
      ?track a pel:Trajectory ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER(geof:sfIntersects(?outline, "«surroundings»"^^geo:wktLiteral) && geof:sfIntersects(?outline, ?wkt)) }
    GROUP BY ?name
  sql: |
    SELECT name, count(*) FROM zone JOIN trajectory_shape AS track ON ST_Intersects(zone.geom, track.geom)
    WHERE NOT deleted AND ST_Intersects(zone.geom, 'SRID=4326;«surroundings»'::geometry) GROUP BY name
  jena: |
    SELECT ?name (COUNT(*) AS ?count) {
      { ?zone a pel:Zone ; pel:hasName ?name ; geo:hasGeometry/geo:asWKT ?outline .
        FILTER geof:sfIntersects(?outline, "«surroundings»"^^geo:wktLiteral) }
      ?track spatial:intersectBoxGeom(?outline) ; a pel:Trajectory ; geo:hasGeometry/geo:asWKT ?wkt .
      FILTER geof:sfIntersects(?outline, ?wkt) }
    GROUP BY ?name

- name: Visits to a zone at the same time
  sparql: |
    SELECT ?mmsi (COUNT(*) AS ?count) {
      ?own a pel:ZoneVisit ; pel:ofVessel <vessel/«mmsi»> ; pel:atZone ?zone ; strdf:hasTime ?period .
      ?other a pel:ZoneVisit ; pel:ofVessel/pel:hasMMSI ?mmsi ; pel:atZone ?zone ; strdf:hasTime ?otherPeriod .
      FILTER strdf:PeriodIntersects(?period, ?otherPeriod) }
    GROUP BY ?mmsi
  sql: |
    SELECT lpad(other.mmsi::text, 9, '0'), count(*) FROM zone_visit AS own JOIN zone_visit AS other USING (zone_id)
    WHERE own.mmsi = «mmsi» AND own.period && other.period GROUP BY other.mmsi

- name: Positions during visits
  sparql: |
    SELECT ?start (COUNT(*) AS ?count) (MAX(?knots) AS ?fastest) {
      <vessel/«mmsi»> pel:hasZoneVisit [ pel:hasStartTime ?start ; strdf:hasTime ?period ] ;
                      pel:hasLocation [ pel:hasDateTime ?time ; pel:hasSpeed ?knots ] .
      FILTER strdf:during(?time, ?period) }
    GROUP BY ?start
  sql: |
    SELECT started_at, count(*), max(speed) FROM zone_visit JOIN vessel_position USING (mmsi)
    WHERE mmsi = «mmsi» AND reported_at BETWEEN started_at AND ended_at AND speed IS NOT NULL GROUP BY started_at

- name: Speed by ship type in half an hour
  sparql: |
    SELECT ?type (AVG(?knots) AS ?mean) {
      ?vessel pel:hasShipType ?type ; pel:hasLocation [ pel:hasDateTime ?time ; pel:hasSpeed ?knots ] .
      FILTER(?time >= "«start»"^^xsd:dateTime && ?time < "«halfHour»"^^xsd:dateTime) }
    GROUP BY ?type
  sql: |
    SELECT ship_type, avg(speed) FROM vessel JOIN vessel_position USING (mmsi)
    WHERE reported_at >= '«start»' AND reported_at < '«halfHour»' AND ship_type IS NOT NULL AND speed IS NOT NULL
    GROUP BY ship_type

- name: Positions of each vessel, of all
  sparql: |
    SELECT ?mmsi (COUNT(*) AS ?count) {
      ?vessel pel:hasMMSI ?mmsi ; pel:hasLocation/pel:hasSpeed ?knots . FILTER(?knots > «knots») }
    GROUP BY ?mmsi ORDER BY DESC(?count) ?mmsi LIMIT 10
  sql: |
    SELECT lpad(mmsi::text, 9, '0'), count(*) FROM vessel_position WHERE speed > «knots»
    GROUP BY mmsi ORDER BY count(*) DESC, mmsi LIMIT 10

- name: Closest approach
  sparql: |
    SELECT ?mmsi (ROUND(?metres) AS ?closest) {
      <vessel/«mmsi»> pel:hasTrajectory/geo:hasGeometry/geo:asWKT ?own .
      ?other pel:hasMMSI ?mmsi ; pel:hasTrajectory/geo:hasGeometry/geo:asWKT ?line .
      BIND(pelf:closestApproachDistance(?own, ?line) AS ?metres)
      FILTER(?metres < 500 && ?mmsi != "«mmsi»") }
  sql: |
    SELECT lpad(mmsi::text, 9, '0'), round(metres)
    FROM (SELECT other.mmsi, closest_metres(own.geom, other.geom) AS metres
          FROM trajectory_shape AS own JOIN trajectory_shape AS other ON other.geom && ST_Expand(own.geom, 0.01, 0.005)
          WHERE own.mmsi = «mmsi» AND other.mmsi <> own.mmsi
            AND other.started_at <= own.ended_at AND other.ended_at >= own.started_at OFFSET 0) AS pairs
    WHERE metres < 500

- name: Federated join with harbours
  sparql: |
    SELECT ?harbour (COUNT(DISTINCT ?vessel) AS ?vessels) {
      SERVICE <service:geonames> { [] gn:featureCode gn:H.HBR ; gn:name ?harbour ; geo:hasGeometry/geo:asWKT ?quay }
      ?vessel pel:hasLocation [ pel:hasDateTime ?time ; geo:hasGeometry/geo:asWKT ?wkt ] .
      FILTER(geof:metricDistance(?wkt, ?quay) < 2000 && ?time >= "«start»"^^xsd:dateTime && ?time < "«minute»"^^xsd:dateTime) }
    GROUP BY ?harbour
  sql: |
    WITH fix AS MATERIALIZED (SELECT mmsi, geom FROM vessel_position WHERE reported_at >= '«start»' AND reported_at < '«minute»')
    SELECT name, count(DISTINCT mmsi) FROM geoname JOIN fix
      ON geoname.geom && ST_Expand(fix.geom, 0.04, 0.02) AND ST_DWithin(fix.geom::geography, geoname.geom::geography, 2000)
    WHERE feature_code = 'H.HBR' GROUP BY name
