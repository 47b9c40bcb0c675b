-- What a radar or a satellite saw. id is a digest of the sensor, the time and the place; label is the sender's own id.
-- A matched one has its vessel, how far off that was, and the age of its nearest fix.
-- episode is the first of the dark detections that are taken for one vessel.
CREATE TABLE pelorus.detection (
    detected_at timestamptz(3) NOT NULL,
    cell        integer NOT NULL,
    mmsi        integer,
    id          text PRIMARY KEY,
    sensor      text NOT NULL,
    label       text,
    accuracy    numeric NOT NULL,
    length      numeric,
    status      text NOT NULL DEFAULT 'pending' CHECK (status IN ('pending', 'matched', 'dark', 'structure', 'uncovered')),
    confidence  numeric,
    metres_off  numeric,
    fix_age     numeric,
    episode     text,
    geom        geometry(Point, 4326) NOT NULL
);

CREATE INDEX detection_time ON pelorus.detection (detected_at);
CREATE INDEX detection_cell ON pelorus.detection (cell, detected_at);
CREATE INDEX detection_geom ON pelorus.detection USING gist (geom);
CREATE INDEX detection_vessel ON pelorus.detection (mmsi, detected_at) WHERE mmsi IS NOT NULL;
CREATE INDEX detection_episode ON pelorus.detection (episode, detected_at) WHERE episode IS NOT NULL;
CREATE INDEX detection_pending ON pelorus.detection (detected_at) WHERE status = 'pending';
CREATE INDEX detection_unlinked ON pelorus.detection (detected_at) WHERE (status = 'dark') = (episode IS NULL);

-- A dark vessel's alert is about its first detection, and a closure about its zone alone.
ALTER TABLE pelorus.alert ALTER mmsi DROP NOT NULL, ADD detection_id text;
CREATE INDEX alert_detection ON pelorus.alert (detection_id) WHERE detection_id IS NOT NULL;
CREATE INDEX alert_sea_state ON pelorus.alert (last_at) WHERE type = 'zone-sea-state';

-- The reference systems of grids that have no EPSG code. They are copied into spatial_ref_sys, which backups leave out.
CREATE TABLE pelorus_internal.grid_system (
    srid integer GENERATED ALWAYS AS IDENTITY (START 970000) PRIMARY KEY,
    wkt  text NOT NULL UNIQUE
);

-- A grid keeps its own cells and system. affine is GDAL's geotransform; in a geographic system, x repeats after 360.
CREATE TABLE pelorus.grid (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name       text NOT NULL UNIQUE,
    title      text NOT NULL,
    unit       text,
    waves      boolean NOT NULL,
    geographic boolean NOT NULL,
    srid       integer NOT NULL,
    width      integer NOT NULL,
    height     integer NOT NULL,
    affine     double precision[] NOT NULL
);

-- A grid without time has one step, at 0, whose period is null.
CREATE TABLE pelorus.grid_step (
    grid_id  bigint NOT NULL REFERENCES pelorus.grid ON DELETE CASCADE,
    millis   bigint NOT NULL,
    lowest   double precision,
    highest  double precision,
    period   tstzrange,
    PRIMARY KEY (grid_id, millis)
);

-- Squares of 32 cells, numbered row by row, as their cells are. One with no value is left out. geom is a box around it.
CREATE TABLE pelorus.grid_tile (
    grid_id bigint NOT NULL,
    millis  bigint NOT NULL,
    tile    integer NOT NULL,
    geom    geometry(Geometry, 4326) NOT NULL,
    rast    raster NOT NULL,
    PRIMARY KEY (grid_id, millis, tile),
    FOREIGN KEY (grid_id, millis) REFERENCES pelorus.grid_step ON DELETE CASCADE
);

CREATE INDEX grid_tile_geom ON pelorus.grid_tile USING gist (geom);

-- A square of cells, from a cell of a tile on, in WGS 84. Its longitudes may pass ±180°. Null off the earth, and off the grid.
CREATE FUNCTION pelorus.grid_square(grid pelorus.grid, tile integer, cell integer, side integer) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    across integer := (grid.width + 31) / 32;
    x      integer := tile % across * 32 + cell % 32;
    y      integer := tile / across * 32 + cell / 32;
    square geometry := ST_MakeEnvelope(x, y, least(x + side, grid.width), least(y + side, grid.height), grid.srid);
    a      float8[] := grid.affine;
BEGIN
    IF x >= grid.width OR y >= grid.height THEN
        RETURN NULL;
    END IF;
    RETURN pelorus.in_system(ST_Affine(ST_Segmentize(square, 1), a[2], a[3], a[5], a[6], a[1], a[4]), 4326);
END $$;

CREATE FUNCTION pelorus.within_180(shape geometry) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN ST_XMax(shape) > 180 THEN ST_WrapX(shape, 180, -360)
                WHEN ST_XMin(shape) < -180 THEN ST_WrapX(shape, -180, 360) ELSE shape END;

CREATE FUNCTION pelorus.cell_outline(grid pelorus.grid, tile integer, cell integer) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT COST 5000 AS $$
DECLARE
    shape geometry := pelorus.grid_square(grid, tile, cell, 1);
BEGIN
    IF NOT grid.geographic AND ST_XMax(shape) - ST_XMin(shape) > 180 THEN
        shape := ST_ShiftLongitude(shape);
    END IF;
    IF ST_YMax(shape) > 90 OR ST_YMin(shape) < -90 THEN
        shape := ST_Intersection(shape, ST_MakeEnvelope(-540, -90, 540, 90, 4326));
    END IF;
    RETURN pelorus.within_180(shape);
END $$;

-- A projected tile that reaches round the earth lies across 180°, or on a pole.
CREATE FUNCTION pelorus.tile_box(grid pelorus.grid, tile integer) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    shape geometry := pelorus.grid_square(grid, tile, 0, 32);
BEGIN
    RETURN CASE WHEN shape IS NULL THEN ST_MakeEnvelope(-180, -90, 180, 90, 4326)
                WHEN NOT grid.geographic AND ST_XMax(shape) - ST_XMin(shape) > 180
                THEN ST_MakeEnvelope(-180, CASE WHEN ST_YMax(shape) < -60 THEN -90 ELSE ST_YMin(shape) END,
                                     180, CASE WHEN ST_YMin(shape) > 60 THEN 90 ELSE ST_YMax(shape) END, 4326)
                ELSE ST_Envelope(pelorus.within_180(shape)) END;
END $$;

-- The cell that holds a point, found by GDAL's arithmetic, so that the two agree on an edge too. Null outside the grid.
CREATE FUNCTION pelorus.cell_at(grid pelorus.grid, place geometry, OUT tile integer, OUT cell integer)
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    own    geometry := pelorus.in_system(place, grid.srid);
    a      float8[] := grid.affine;
    x      float8 := ST_X(own);
    y      float8 := ST_Y(own);
    across float8;
    down   float8;
BEGIN
    IF grid.geographic THEN
        x := x + 360 * ceil((least(a[1], a[1] + grid.width * a[2]) + least(0, grid.height * a[3]) - 1e-9 - x) / 360);
    END IF;
    IF a[3] = 0 AND a[5] = 0 THEN
        across := floor(-a[1] / a[2] + 1 / a[2] * x);
        down := floor(-a[4] / a[6] + 1 / a[6] * y);
    ELSE
        across := floor((a[6] * (x - a[1]) - a[3] * (y - a[4])) / (a[2] * a[6] - a[3] * a[5]));
        down := floor((a[2] * (y - a[4]) - a[5] * (x - a[1])) / (a[2] * a[6] - a[3] * a[5]));
    END IF;
    IF across >= 0 AND across < grid.width AND down >= 0 AND down < grid.height THEN
        tile := down::integer / 32 * ((grid.width + 31) / 32) + across::integer / 32;
        cell := down::integer % 32 * 32 + across::integer % 32;
    END IF;
END $$;

CREATE FUNCTION pelorus.tile_values(tile raster) RETURNS TABLE (cell integer, value float8)
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE ROWS 1000 AS $$
    SELECT number::integer - 1, found FROM unnest(ST_DumpValues(tile, 1)) WITH ORDINALITY AS cells(found, number)
    WHERE found IS NOT NULL
$$;

-- cover holds geom, and has the index.
CREATE VIEW pelorus.grid_cell AS
    SELECT grid_id, millis, tile, cell, value, lower(period) AS since, period,
           pelorus.cell_outline(grid, tile, cell) AS geom, grid_tile.geom AS cover
    FROM pelorus.grid_tile JOIN pelorus.grid_step USING (grid_id, millis) JOIN pelorus.grid ON id = grid_id,
         pelorus.tile_values(rast);

ALTER TABLE pelorus.zone ADD max_wave numeric
    GENERATED ALWAYS AS ((feature #>> '{properties,maxWaveHeightMetres}')::numeric) STORED;

-- The highest wave in a zone at each step of each grid of waves; null where no cell there has a value.
-- whole tells whether all of the zone lies in the grid. shape is a digest of the zone's.
CREATE TABLE pelorus_internal.zone_wave (
    zone_id bigint NOT NULL,
    grid_id bigint NOT NULL,
    millis  bigint NOT NULL,
    whole   boolean NOT NULL,
    metres  numeric,
    shape   text NOT NULL,
    PRIMARY KEY (zone_id, grid_id, millis),
    FOREIGN KEY (grid_id, millis) REFERENCES pelorus.grid_step ON DELETE CASCADE
);

CREATE INDEX zone_wave_step ON pelorus_internal.zone_wave (grid_id, millis);

-- The periods in which those are above the zone's limit, each with its highest.
CREATE TABLE pelorus_internal.zone_closure (
    zone_id bigint NOT NULL,
    period  tstzrange NOT NULL,
    metres  numeric NOT NULL,
    PRIMARY KEY (zone_id, period)
);

-- Each virtual table has its cached rows here, under its own name.
CREATE SCHEMA pelorus_tables;

-- source is a digest of the declaration that the rows were fetched by.
CREATE TABLE pelorus_internal.table_fetch (
    name       text PRIMARY KEY,
    source     text NOT NULL,
    fetched_at timestamptz(3) NOT NULL
);
