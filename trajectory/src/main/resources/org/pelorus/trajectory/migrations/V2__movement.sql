-- What is made of the positions. All of it can be rebuilt from them.
-- A column named settled holds the time, in milliseconds, of the fix that finished the row; while the row still grows,
-- the largest bigint. A replay of a vessel's fixes replaces the rows that were settled in its span.

-- A row that still grows is indexed by a period that contains its own and seldom changes, so that most updates stay in
-- their page: cover, which goes on to the full hour, or valid_time, which is open while the row is ongoing.
CREATE FUNCTION pelorus.to_full_hour(since timestamptz, until timestamptz) RETURNS tstzrange
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN tstzrange(since, (date_trunc('hour', until AT TIME ZONE 'UTC') + interval '1 hour') AT TIME ZONE 'UTC');

CREATE FUNCTION pelorus.seconds_between(since timestamptz, until timestamptz) RETURNS numeric
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN trim_scale(extract(epoch FROM until - since)) + 0.0;

-- source names the import that brought it, and key tells it from the others of that import.
-- same_as is its IRI in GeoNames or OpenStreetMap.
CREATE TABLE pelorus.port (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    source  text NOT NULL,
    key     text NOT NULL,
    name    text NOT NULL,
    locode  text,
    country text,
    same_as text,
    radius  numeric,
    retired boolean NOT NULL DEFAULT false,
    geom    geometry(Geometry, 4326) NOT NULL,
    UNIQUE (source, key)
);

CREATE INDEX port_geom ON pelorus.port USING gist (geom);

-- Renewed with every change to a table that the writers keep in memory.
CREATE TABLE pelorus_internal.revision (name text PRIMARY KEY, revision uuid NOT NULL);

-- overdue_at is when the silence after it counts as a gap; null where the next trajectory joins on.
-- Its slice is indexed in its place, since that seldom changes and so lets most updates stay in their page.
CREATE TABLE pelorus.trajectory (
    started_at    timestamptz(3) NOT NULL,
    ended_at      timestamptz(3) NOT NULL,
    overdue_at    timestamptz(3),
    settled       bigint NOT NULL,
    mmsi          integer NOT NULL,
    overdue_slice integer,
    fixes         integer NOT NULL,
    ongoing       boolean NOT NULL GENERATED ALWAYS AS (settled = 9223372036854775807) STORED,
    metres        numeric(12, 1) NOT NULL,
    mean_speed    numeric(12, 1) NOT NULL,
    top_speed     numeric(12, 1) NOT NULL,
    period        tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(started_at, ended_at, '[]')) STORED,
    cover         tstzrange NOT NULL GENERATED ALWAYS AS (pelorus.to_full_hour(started_at, ended_at)) STORED,
    PRIMARY KEY (mmsi, started_at)
) WITH (fillfactor = 70, autovacuum_analyze_scale_factor = 1);
CREATE INDEX trajectory_overdue ON pelorus.trajectory (overdue_slice);
CREATE INDEX trajectory_period ON pelorus.trajectory USING gist (cover);

-- The stops and moves of a trajectory. Each begins with the fix that the one before it ends with.
CREATE TABLE pelorus.segment (
    started_at       timestamptz(3) NOT NULL,
    ended_at         timestamptz(3) NOT NULL,
    trajectory_start timestamptz(3) NOT NULL,
    settled          bigint NOT NULL,
    port_id          bigint,
    lon              double precision,
    lat              double precision,
    mmsi             integer NOT NULL,
    fixes            integer NOT NULL,
    ongoing          boolean NOT NULL GENERATED ALWAYS AS (settled = 9223372036854775807) STORED,
    kind             text NOT NULL CHECK (kind IN ('stop', 'move')),
    metres           numeric(12, 1) NOT NULL,
    mean_speed       numeric(12, 1) NOT NULL,
    top_speed        numeric(12, 1) NOT NULL,
    period           tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(started_at, ended_at, '[]')) STORED,
    cover            tstzrange NOT NULL GENERATED ALWAYS AS (pelorus.to_full_hour(started_at, ended_at)) STORED,
    PRIMARY KEY (mmsi, started_at)
) WITH (fillfactor = 70, autovacuum_analyze_scale_factor = 1);
CREATE INDEX segment_period ON pelorus.segment USING gist (cover);

-- From a vessel's first stop in a port to the end of its last, before it leaves.
CREATE TABLE pelorus.port_call (
    started_at timestamptz(3) NOT NULL,
    ended_at   timestamptz(3) NOT NULL,
    settled    bigint NOT NULL,
    port_id    bigint NOT NULL,
    mmsi       integer NOT NULL,
    ongoing    boolean NOT NULL GENERATED ALWAYS AS (settled = 9223372036854775807) STORED,
    period     tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(started_at, ended_at, '[]')) STORED,
    valid_time tstzrange NOT NULL GENERATED ALWAYS AS
        (tstzrange(started_at, CASE WHEN settled < 9223372036854775807 THEN ended_at END, '[]')) STORED,
    PRIMARY KEY (mmsi, started_at)
) WITH (fillfactor = 70);

CREATE INDEX port_call_port ON pelorus.port_call (port_id, started_at);
CREATE INDEX port_call_period ON pelorus.port_call USING gist (valid_time);

-- Shapes stand apart and are drawn in the background, so that a fix does not rewrite a long line.
-- M is seconds since 1970. A stop's shape is a point. ended_at, fixes and metres tell whether a shape is up to date.
CREATE TABLE pelorus.trajectory_shape (
    started_at timestamptz(3) NOT NULL,
    ended_at   timestamptz(3) NOT NULL,
    mmsi       integer NOT NULL,
    fixes      integer NOT NULL,
    metres     numeric NOT NULL,
    geom       geometry NOT NULL,
    PRIMARY KEY (mmsi, started_at)
);

-- Coordinates hardly compress.
ALTER TABLE pelorus.trajectory_shape ALTER geom SET STORAGE EXTERNAL;

CREATE TABLE pelorus.segment_shape (LIKE pelorus.trajectory_shape INCLUDING ALL);

CREATE INDEX trajectory_shape_geom ON pelorus.trajectory_shape USING gist (geom);
CREATE INDEX segment_shape_geom ON pelorus.segment_shape USING gist (geom);

-- A line with M, in several parts where it crosses 180°.
CREATE FUNCTION pelorus.cut_at_antimeridian(line geometry) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    parts geometry[] := '{}';
    part  geometry[] := '{}';
    last  geometry;
    point geometry;
    edge  float8;
    share float8;
    lat   float8;
    m     float8;
BEGIN
    IF ST_XMax(line) - ST_XMin(line) <= 180 THEN
        RETURN line;
    END IF;
    FOR point IN SELECT geom FROM ST_DumpPoints(line) LOOP
        IF abs(ST_X(point) - ST_X(last)) > 180 THEN
            edge := 180 * sign(ST_X(last));
            share := coalesce((edge - ST_X(last)) / nullif(ST_X(point) + 2 * edge - ST_X(last), 0), 0);
            lat := ST_Y(last) + share * (ST_Y(point) - ST_Y(last));
            m := ST_M(last) + share * (ST_M(point) - ST_M(last));
            parts := parts || ST_MakeLine(part || ST_MakePointM(edge, lat, m));
            part := ARRAY[ST_MakePointM(-edge, lat, m)];
        END IF;
        part := part || ST_SetSRID(point, 0);
        last := point;
    END LOOP;
    RETURN CASE WHEN parts = '{}' THEN line ELSE ST_SetSRID(ST_Collect(parts || ST_MakeLine(part)), 4326) END;
END $$;

-- A line of no length is invalid, and meets nothing in GEOS. Its end goes a tenth of a millimetre towards the equator.
CREATE FUNCTION pelorus.with_length(line geometry) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN ST_GeometryType(line) = 'ST_LineString' AND ST_NPoints(line) > 1 AND ST_Length(line) = 0
                THEN ST_SetPoint(line, -1, ST_Translate(ST_EndPoint(line), 0, CASE WHEN ST_YMax(line) > 0 THEN -1e-9 ELSE 1e-9 END))
                ELSE line END;

-- One row: the line through a vessel's plausible positions, or null. A set function, so that the planner inlines it.
-- Before the horizon, the lines that were drawn stand in for the positions.
CREATE FUNCTION pelorus.track_line(vessel integer, since timestamptz, until timestamptz) RETURNS TABLE (line geometry)
    LANGUAGE sql STABLE PARALLEL SAFE AS $$
    SELECT pelorus.cut_at_antimeridian(ST_SetSRID(ST_MakeLine(point ORDER BY ST_M(point)), 4326))
    FROM ((SELECT DISTINCT ON (ST_M(corner.geom)) ST_SetSRID(corner.geom, 0) AS point
           FROM pelorus.trajectory_shape AS shape, ST_DumpPoints(shape.geom) AS corner
           WHERE since < (SELECT pelorus.horizon()) AND mmsi = vessel AND started_at <= until AND ended_at >= since
             AND ST_M(corner.geom) BETWEEN date_part('epoch', since) AND date_part('epoch', until)
             AND ST_M(corner.geom) < (SELECT date_part('epoch', pelorus.horizon()))
           ORDER BY ST_M(corner.geom), corner.path)
          UNION ALL
          (SELECT DISTINCT ON (reported_at) ST_MakePointM(ST_X(geom), ST_Y(geom), date_part('epoch', reported_at))
           FROM pelorus.vessel_position
           WHERE mmsi = vessel AND reported_at BETWEEN greatest(since, (SELECT pelorus.horizon())) AND until AND NOT wild
           ORDER BY reported_at, place)) AS fixes
$$;

-- The state of a vessel's analysis after its fix at as_of, in milliseconds. A late fix is replayed from one of these.
CREATE TABLE pelorus_internal.checkpoint (
    as_of bigint NOT NULL,
    mmsi  integer NOT NULL,
    track bytea NOT NULL,
    watch bytea NOT NULL,
    PRIMARY KEY (mmsi, as_of)
);

-- The same after each vessel's newest fix, with the number of fixes since its last checkpoint.
CREATE TABLE pelorus_internal.head (
    LIKE pelorus_internal.checkpoint,
    unsaved integer NOT NULL,
    PRIMARY KEY (mmsi)
) WITH (fillfactor = 50, autovacuum_analyze_scale_factor = 20, autovacuum_vacuum_scale_factor = 1);

-- The vessels that have newer fixes than their saved state.
CREATE VIEW pelorus_internal.head_behind AS
    SELECT mmsi, as_of FROM pelorus_internal.head JOIN pelorus.current_position USING (mmsi)
    WHERE pelorus.epoch_ms(reported_at) > as_of;

-- A vessel's first plausible fix in each slice of five minutes: the index by which vessels find each other.
CREATE TABLE pelorus_internal.sample (
    millis          bigint NOT NULL,
    previous_millis bigint NOT NULL,
    lon             double precision NOT NULL,
    lat             double precision NOT NULL,
    mmsi            integer NOT NULL,
    slice           integer NOT NULL,
    cell            integer NOT NULL,
    knots           real NOT NULL,
    status          smallint NOT NULL,
    ship_type       smallint NOT NULL,
    length          integer NOT NULL,
    in_port         boolean NOT NULL,
    late            boolean NOT NULL,
    PRIMARY KEY (mmsi, slice)
);

CREATE INDEX sample_place ON pelorus_internal.sample (slice, cell);

-- What a batch has changed, queued for each background chore: vessels with their spans, and slices with their cells.
-- news_since and news_until span the new fixes alone. They are null for a notice of something other than fixes.
CREATE TABLE pelorus_internal.change (
    id      bigint GENERATED ALWAYS AS IDENTITY,
    upload  bigint NOT NULL,
    chore   text NOT NULL,
    vessels integer[] NOT NULL,
    since   bigint[] NOT NULL,
    until   bigint[] NOT NULL,
    news_since bigint[],
    news_until bigint[],
    slices  integer[] NOT NULL,
    cells   integer[] NOT NULL,
    PRIMARY KEY (chore, id)
);
-- No query selects by the arrays, and their statistics would take a second at every analysis.
ALTER TABLE pelorus_internal.change ALTER vessels SET STATISTICS 0, ALTER since SET STATISTICS 0, ALTER until SET STATISTICS 0,
    ALTER news_since SET STATISTICS 0, ALTER news_until SET STATISTICS 0, ALTER slices SET STATISTICS 0, ALTER cells SET STATISTICS 0;
