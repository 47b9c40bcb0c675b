-- Measures on the WGS 84 ellipsoid, of geometries in longitude and latitude. Null stands for an evaluation error.

CREATE OR REPLACE FUNCTION pelorus.is_on_earth(shape geometry) RETURNS boolean
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ST_IsEmpty(shape) OR shape @ ST_MakeEnvelope(-360, -90, 360, 90, 4326);

CREATE OR REPLACE FUNCTION pelorus.metres_along(shape geometry) RETURNS float8
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN pelorus.is_on_earth(shape)
                THEN ST_Length(ST_CollectionExtract(shape, 2)::geography)
                     + ST_Perimeter(ST_CollectionExtract(shape, 3)::geography) END;

CREATE OR REPLACE FUNCTION pelorus.square_metres(shape geometry) RETURNS float8
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN pelorus.is_on_earth(shape) THEN ST_Area(shape::geography) END;

-- Edges are straight in longitude and latitude, as they are for the relations and the index. Cut to 0.05°, they lie
-- within 0.3 m of the geodesics that a geography has.
CREATE OR REPLACE FUNCTION pelorus.outline(shape geometry) RETURNS geography
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    RETURN CASE WHEN pelorus.is_on_earth(shape) AND NOT ST_IsEmpty(shape) THEN ST_Segmentize(
        CASE WHEN ST_GeometryType(shape) LIKE '%Polygon' THEN ST_Boundary(shape) ELSE shape END, 0.05)::geography END;
END $$;

CREATE OR REPLACE FUNCTION pelorus.metres_between(a geometry, b geometry) RETURNS float8
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN ST_GeometryType(a) = 'ST_Point' AND ST_GeometryType(b) = 'ST_Point' THEN
                    CASE WHEN abs(ST_Y(a)) <= 90 AND abs(ST_Y(b)) <= 90 THEN ST_Distance(a::geography, b::geography) END
                WHEN ST_Intersects(a, b) THEN CASE WHEN pelorus.is_on_earth(a) AND pelorus.is_on_earth(b) THEN 0 END
                ELSE ST_Distance(pelorus.outline(a), pelorus.outline(b)) END;

-- A box around everything within the distance. A degree of latitude has at least 110,574 m.
CREATE OR REPLACE FUNCTION pelorus.reach(shape geometry, metres float8) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    north   float8 := (least(greatest(metres, 0), 3e7) + 1) / 110500;
    poleward float8 := greatest(ST_YMax(shape), -ST_YMin(shape)) + north;
    east    float8 := CASE WHEN poleward < 89.9 THEN north / cosd(poleward) ELSE 720 END;
BEGIN
    RETURN ST_Expand(ST_Envelope(shape),
                     CASE WHEN ST_XMin(shape) - east < -180 OR ST_XMax(shape) + east > 180 THEN 720 ELSE east END, north);
END $$;

-- Drawn in the azimuthal equidistant projection about the middle of the shape's box, and cut at 180°.
CREATE OR REPLACE FUNCTION pelorus.geodesic_buffer(shape geometry, metres float8) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    box   geometry := shape;
    lon   float8;
    plane text;
    area  geometry;
BEGIN
    IF NOT pelorus.is_on_earth(shape) THEN
        RETURN NULL;
    ELSIF ST_IsEmpty(shape) OR metres = 0 OR (metres < 0 AND ST_Dimension(shape) < 2) THEN
        RETURN ST_Buffer(shape, 0);
    ELSIF greatest(ST_YMax(shape), -ST_YMin(shape)) + metres / 111000 >= 90 THEN
        RETURN NULL;
    END IF;
    IF ST_XMax(shape) - ST_XMin(shape) > 180 AND ST_NumGeometries(shape) > 1
       AND ST_XMax(ST_ShiftLongitude(shape)) - ST_XMin(ST_ShiftLongitude(shape)) < ST_XMax(shape) - ST_XMin(shape) THEN
        box := ST_ShiftLongitude(shape);
    END IF;
    lon := (ST_XMin(box) + ST_XMax(box)) / 2;
    -- About the prime meridian, so that no longitude wraps. A point needs no projection, which is slow to set up.
    IF ST_GeometryType(shape) = 'ST_Point' THEN
        SELECT ST_MakePolygon(ST_MakeLine(
            ST_Project(ST_Point(0, ST_Y(shape))::geography, metres, (corner + 32) % 128 * pi() / 64)::geometry ORDER BY corner))
        INTO area FROM generate_series(0, 128) AS corner;
    ELSE
        plane := '+proj=aeqd +datum=WGS84 +lat_0=' || (ST_YMin(box) + ST_YMax(box)) / 2;
        area := ST_Transform(ST_Buffer(ST_Transform(ST_Segmentize(shape, 0.05), '+proj=longlat +datum=WGS84',
                                                    plane || ' +lon_0=' || lon), metres, 32),
                             plane, '+proj=longlat +datum=WGS84');
    END IF;
    area := ST_SetSRID(ST_Translate(area, lon, 0), 4326);
    IF ST_XMin(area) < -180 OR ST_XMax(area) > 180 THEN
        SELECT ST_CollectionHomogenize(ST_CollectionExtract(ST_Collect(
            ST_Intersection(ST_Translate(area, shift, 0), ST_MakeEnvelope(-180, -90, 180, 90, 4326))), 3))
        INTO area FROM generate_series(-360, 360, 360) AS shift;
    END IF;
    RETURN area;
EXCEPTION WHEN internal_error OR data_exception THEN
    RETURN NULL;
END $$;
