-- A trajectory is a line with seconds since 1970 as M, along which a vessel moves evenly from each vertex to the next.
-- It has several parts where it crosses 180°. Null stands for an evaluation error.

CREATE OR REPLACE FUNCTION pelorus.is_timed(line geometry) RETURNS boolean
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ST_Zmflag(line) IN (1, 3) AND ST_Dimension(line) < 2 AND NOT ST_IsEmpty(line)
        AND NOT EXISTS (SELECT FROM (SELECT ST_M(geom) < lag(ST_M(geom)) OVER () AS back FROM ST_DumpPoints(line)) AS steps
                        WHERE back);

-- To the millisecond.
CREATE OR REPLACE FUNCTION pelorus.instant_of(seconds float8) RETURNS timestamptz
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN abs(seconds) < 2e11 THEN to_timestamp(floor(seconds * 1000 + 0.5) / 1000) END;

CREATE OR REPLACE FUNCTION pelorus.point_of_leg(a geometry, b geometry, seconds float8) RETURNS geometry
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN seconds = ST_M(b) THEN ST_PointM(ST_X(b), ST_Y(b), seconds, 4326)
                ELSE ST_PointM(ST_X(a) + (seconds - ST_M(a)) / (ST_M(b) - ST_M(a)) * (ST_X(b) - ST_X(a)),
                               ST_Y(a) + (seconds - ST_M(a)) / (ST_M(b) - ST_M(a)) * (ST_Y(b) - ST_Y(a)), seconds, 4326) END;

-- From each vertex to the next. The first of each part is also a leg of no length.
CREATE OR REPLACE FUNCTION pelorus.legs(line geometry) RETURNS TABLE (part integer[], a geometry, b geometry)
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS $$
    SELECT parts.path, vertices.*
    FROM ST_Dump(line) AS parts,
         LATERAL (SELECT lag(geom, 1, geom) OVER (), geom FROM ST_DumpPoints(parts.geom)) AS vertices
$$;

CREATE OR REPLACE FUNCTION pelorus.position_at(line geometry, seconds float8) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN ST_Zmflag(line) IN (1, 3) AND ST_Dimension(line) < 2
                THEN ST_Force2D(ST_GeometryN(ST_LocateAlong(line, seconds), 1)) END;

CREATE OR REPLACE FUNCTION pelorus.part_during(line geometry, since float8, until float8) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS $$
    SELECT ST_CollectionHomogenize(ST_Collect(pelorus.with_length(piece) ORDER BY part))
    FROM (SELECT part, CASE count(*) WHEN 1 THEN (array_agg(vertex))[1] ELSE ST_MakeLine(vertex ORDER BY seconds) END AS piece
          FROM (SELECT DISTINCT ON (part, seconds) part, seconds, pelorus.point_of_leg(a, b, seconds) AS vertex
                FROM pelorus.legs(line), unnest(ARRAY[greatest(since, ST_M(a)), least(until, ST_M(b))]) AS seconds
                WHERE ST_M(b) >= since AND ST_M(a) <= until AND pelorus.is_timed(line)) AS vertices
          GROUP BY part) AS pieces
$$;

CREATE OR REPLACE FUNCTION pelorus.periods_inside(line geometry, area geometry) RETURNS tstzmultirange
    LANGUAGE sql IMMUTABLE STRICT AS $$
    WITH near AS MATERIALIZED (
        SELECT ST_M(a) AS since, ST_M(b) AS until, leg, ST_Covers(area, leg) AS inside
        FROM pelorus.legs(line),
             ST_Force2D(CASE WHEN ST_X(a) = ST_X(b) AND ST_Y(a) = ST_Y(b) THEN a ELSE ST_MakeLine(a, b) END) AS leg
        WHERE ST_Intersects(area, leg))
    SELECT CASE WHEN pelorus.is_timed(line) THEN coalesce(
        range_agg(tstzrange(pelorus.instant_of(entered), pelorus.instant_of(gone), '[]')), '{}') END
    FROM (SELECT since, until FROM near WHERE inside
          UNION ALL
          SELECT since + first * (until - since), since + last * (until - since)
          FROM (SELECT * FROM near WHERE NOT inside OFFSET 0) AS crossing,
               ST_Dump(pelorus.intersection_of(leg, area)) AS piece,
               LATERAL (SELECT min(share), max(share)
                        FROM ST_DumpPoints(piece.geom) AS vertex, ST_LineLocatePoint(leg, vertex.geom) AS share) AS shares(first, last)
          WHERE first IS NOT NULL) AS passages(entered, gone)
$$;

-- As one line, with longitudes from 0 to 360 if asked.
CREATE OR REPLACE FUNCTION pelorus.unbroken(line geometry, shifted boolean) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    IF ST_GeometryType(line) <> 'ST_LineString' THEN
        line := (SELECT ST_MakeLine(geom) FROM (SELECT DISTINCT ON (ST_M(geom)) geom FROM ST_DumpPoints(line)) AS vertices);
    END IF;
    RETURN ST_Force3DM(CASE WHEN shifted THEN ST_ShiftLongitude(line) ELSE line END);
END $$;

CREATE OR REPLACE FUNCTION pelorus.metres_apart_at(a geometry, b geometry, seconds float8) RETURNS float8
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ST_Distance(pelorus.position_at(a, seconds)::geography, pelorus.position_at(b, seconds)::geography);

-- Of short lines. It is sought in a plane that is true to scale at the first one's start, and then at the place found.
CREATE OR REPLACE FUNCTION pelorus.closest_approach_nearby(a geometry, b geometry) RETURNS float8
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    seconds float8 := ST_M(ST_StartPoint(a));
    scale   float8;
BEGIN
    FOR pass IN 1..2 LOOP
        scale := cosd(ST_Y(pelorus.position_at(a, seconds)));
        scale := scale * (1 + 0.00673949674 * scale ^ 2);
        seconds := ST_ClosestPointOfApproach(ST_Scale(a, scale, 1), ST_Scale(b, scale, 1));
    END LOOP;
    RETURN seconds;
END $$;

-- In seconds since 1970. PostGIS's search takes the square of the number of vertices, so the shared time is cut into
-- stretches. They are searched in the order of the gap between the two boxes, until that gap is wider than the best.
CREATE OR REPLACE FUNCTION pelorus.closest_approach(a geometry, b geometry) RETURNS float8
    LANGUAGE plpgsql IMMUTABLE STRICT COST 5000 AS $$
DECLARE
    shifted boolean := greatest(ST_XMax(a), ST_XMax(b)) - least(ST_XMin(a), ST_XMin(b)) > 180
        AND (ST_NumGeometries(a) > 1 OR ST_XMin(a) >= 0 OR ST_XMax(a) < 0)
        AND (ST_NumGeometries(b) > 1 OR ST_XMin(b) >= 0 OR ST_XMax(b) < 0);
    squeeze float8 := cosd(greatest(ST_YMax(a), ST_YMax(b), -ST_YMin(a), -ST_YMin(b)));
    pieces  integer := ceil(sqrt(ST_NPoints(a) + ST_NPoints(b)) / 4);
    since   float8;
    until   float8;
    stretch record;
    seconds float8;
    metres  float8;
    best    float8;
    nearest float8 := 'Infinity';
BEGIN
    IF ST_Zmflag(a) IN (0, 2) OR ST_Zmflag(b) IN (0, 2) OR ST_Dimension(a) = 2 OR ST_Dimension(b) = 2 THEN
        RETURN NULL;
    END IF;
    a := pelorus.unbroken(a, shifted);
    b := pelorus.unbroken(b, shifted);
    since := greatest(ST_M(ST_StartPoint(a)), ST_M(ST_StartPoint(b)));
    until := least(ST_M(ST_EndPoint(a)), ST_M(ST_EndPoint(b)));
    IF since >= until THEN
        RETURN CASE WHEN since = until THEN since END;
    END IF;
    FOR stretch IN
        SELECT ours, theirs, 100000 * ST_Distance(ST_Scale(ST_Envelope(ours), squeeze, 1), ST_Scale(ST_Envelope(theirs), squeeze, 1)) AS gap
        FROM generate_series(0, pieces - 1) AS piece,
             LATERAL (SELECT since + (until - since) * piece / pieces, since + (until - since) * (piece + 1) / pieces) AS span(first, last),
             ST_GeometryN(ST_LocateBetween(a, first, last), 1) AS ours, ST_GeometryN(ST_LocateBetween(b, first, last), 1) AS theirs
        ORDER BY gap, piece
    LOOP
        EXIT WHEN stretch.gap > nearest AND nearest < 1e6;
        seconds := pelorus.closest_approach_nearby(stretch.ours, stretch.theirs);
        metres := pelorus.metres_apart_at(stretch.ours, stretch.theirs, seconds);
        IF metres < nearest OR (metres = nearest AND seconds < best) THEN
            nearest := metres;
            best := seconds;
        END IF;
    END LOOP;
    RETURN best;
EXCEPTION WHEN internal_error THEN
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION pelorus.closest_metres(a geometry, b geometry) RETURNS float8
    LANGUAGE sql IMMUTABLE STRICT COST 5000 AS $$
    SELECT pelorus.metres_apart_at(a, b, seconds) FROM pelorus.closest_approach(a, b) AS seconds
$$;
