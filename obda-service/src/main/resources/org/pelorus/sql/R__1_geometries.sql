-- What SPARQL's geometry functions need beyond PostGIS. Null stands for an evaluation error.
-- A crs is an EPSG code, or 0 for CRS84. In a geometry, x is always longitude or easting.
-- A function that catches errors cannot run in parallel, and is left marked as unsafe for it.

CREATE OR REPLACE FUNCTION pelorus.srid_of(crs integer) RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE crs WHEN 0 THEN 4326 ELSE crs END;

CREATE OR REPLACE FUNCTION pelorus.crs_iri(crs integer) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN 'http://www.opengis.net/def/crs/' || CASE crs WHEN 0 THEN 'OGC/1.3/CRS84' ELSE 'EPSG/0/' || crs::text END;

-- A definition in spatial_ref_sys names its axes where the first is not latitude or northing, but for those listed.
CREATE OR REPLACE VIEW pelorus.reference_system AS
    SELECT srid AS crs,
           srtext <> '' AND coalesce(substring(srtext FROM 'AXIS\["[^"]*",([A-Z]+)'), 'NORTH') IN ('NORTH', 'UP')
           AND srid NOT BETWEEN 7034 AND 7042 AND srid NOT BETWEEN 7084 AND 7088
           AND srid NOT IN (7133, 8901, 9778, 9779, 9783, 9784) AS north_first
    FROM spatial_ref_sys WHERE auth_name = 'EPSG' AND srid = auth_srid;

-- From the system's own axis order to east before north, or back.
CREATE OR REPLACE FUNCTION pelorus.reordered(shape geometry, code integer) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    IF code = 0 THEN
        RETURN shape;
    END IF;
    RETURN (SELECT CASE WHEN north_first THEN ST_FlipCoordinates(shape) ELSE shape END
            FROM pelorus.reference_system WHERE crs = code);
END $$;

CREATE OR REPLACE FUNCTION pelorus.in_system(shape geometry, srid integer) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF ST_SRID(shape) = srid THEN
        RETURN shape;
    END IF;
    BEGIN
        RETURN ST_Transform(CASE ST_SRID(shape) WHEN 0 THEN ST_SetSRID(shape, 4326) ELSE shape END, srid);
    EXCEPTION WHEN internal_error THEN
        RETURN NULL;
    END;
END $$;

-- How a mapping's geometries in any other system come into WGS 84. An index on this serves queries.
CREATE OR REPLACE FUNCTION pelorus.in_crs84(shape geometry) RETURNS geometry
    LANGUAGE sql IMMUTABLE
    RETURN pelorus.in_system(shape, 4326);

CREATE OR REPLACE FUNCTION pelorus.in_crs84(shape geography) RETURNS geometry
    LANGUAGE sql IMMUTABLE
    RETURN pelorus.in_system(shape::geometry, 4326);

CREATE OR REPLACE FUNCTION pelorus.shared_system(a geometry, b geometry) RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE ST_SRID(a) WHEN ST_SRID(b) THEN ST_SRID(a) ELSE 4326 END;

-- Of a geo:wktLiteral, which may name it first, or of a strdf:WKT, which may name it last.
CREATE OR REPLACE FUNCTION pelorus.crs_of(literal text) RETURNS integer
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    name text := CASE WHEN ltrim(literal, E' \t\r\n') LIKE '<%' THEN substring(literal FROM '<([^>]*)>')
                      WHEN strpos(literal, ';') > 0 THEN btrim(split_part(literal, ';', 2), E'<> \t\r\n') END;
BEGIN
    RETURN CASE WHEN name IS NULL OR name ~* '[/:]CRS:?84h?$' THEN 0
                ELSE substring(name FROM '(?i)EPSG(?:\.xml#|[/:](?:[\d.]*[/:])?)(\d{4,6})$')::integer END;
END $$;

-- Some versions of GEOS crash on a collection that has an empty member, so no function here makes one.
CREATE OR REPLACE FUNCTION pelorus.without_empty_members(shape geometry) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN NOT ST_IsCollection(shape) OR NOT EXISTS (SELECT FROM ST_Dump(shape) WHERE ST_IsEmpty(geom)) THEN shape
                ELSE (SELECT CASE ST_GeometryType(shape) WHEN 'ST_GeometryCollection' THEN ST_ForceCollection(ST_Collect(geom))
                                  ELSE ST_Collect(geom) END
                      FROM ST_Dump(shape) WHERE NOT ST_IsEmpty(geom)) END;

CREATE OR REPLACE FUNCTION pelorus.geometry_of(literal text) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    crs   integer := pelorus.crs_of(literal);
    wkt   text := btrim(CASE WHEN ltrim(literal, E' \t\r\n') LIKE '<%' THEN substr(literal, strpos(literal, '>') + 1)
                             ELSE split_part(literal, ';', 1) END, E' \t\r\n');
    shape geometry;
BEGIN
    shape := ST_GeomFromText(coalesce(nullif(wkt, ''), 'GEOMETRYCOLLECTION EMPTY'), pelorus.srid_of(crs));
    RETURN CASE WHEN GeometryType(shape) ~ '^((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)M?$'
                     AND wkt !~* 'nan|inf' THEN pelorus.reordered(pelorus.with_length(pelorus.without_empty_members(shape)), crs) END;
EXCEPTION WHEN internal_error OR data_exception THEN
    RETURN NULL;
END $$;

-- Fit for topology: an invalid polygon is refused, and a collection's members are merged.
CREATE OR REPLACE FUNCTION pelorus.sound(shape geometry) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    IF ST_GeometryType(shape) <> 'ST_GeometryCollection' OR ST_IsEmpty(shape) THEN
        RETURN CASE WHEN ST_Dimension(shape) < 2 OR (ST_IsValidDetail(shape)).valid THEN shape END;
    END IF;
    RETURN CASE WHEN NOT EXISTS (SELECT FROM ST_Dump(shape) WHERE pelorus.sound(geom) IS NULL)
                THEN ST_UnaryUnion(shape) END;
END $$;

-- How a mapping gives a geometry in WGS 84. Queries work on the column itself, and so use its index.
CREATE OR REPLACE FUNCTION pelorus.wkt_text(shape geometry) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ST_AsText(shape);

CREATE OR REPLACE FUNCTION pelorus.wkt_literal(shape geometry, crs integer) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE crs WHEN 0 THEN '' ELSE '<' || pelorus.crs_iri(crs) || '> ' END || ST_AsText(pelorus.reordered(shape, crs));

CREATE OR REPLACE FUNCTION pelorus.strdf_literal(shape geometry, crs integer) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ST_AsText(pelorus.reordered(shape, crs)) || CASE crs WHEN 0 THEN '' ELSE ';' || pelorus.crs_iri(crs) END;

CREATE OR REPLACE FUNCTION pelorus.gml_literal(shape geometry, crs integer) RETURNS text
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN ST_IsEmpty(shape) THEN '' ELSE regexp_replace(
        ST_AsGML(3, ST_SetSRID(pelorus.reordered(shape, crs), 0), 15, 4), '>',
        ' xmlns:gml="http://www.opengis.net/gml/3.2" srsName="' || pelorus.crs_iri(crs) || '">') END;

CREATE OR REPLACE FUNCTION pelorus.kml_literal(shape geometry) RETURNS text
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN ST_IsEmpty(shape) THEN '' WHEN ST_GeometryType(shape) <> 'ST_GeometryCollection' THEN ST_AsKML(shape, 15)
                ELSE (SELECT '<MultiGeometry>' || string_agg(ST_AsKML(geom, 15), '') || '</MultiGeometry>' FROM ST_Dump(shape)) END;

CREATE OR REPLACE FUNCTION pelorus.of_one_dimension(shape geometry) RETURNS geometry
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN ST_IsEmpty(shape) THEN ST_GeomFromText('POINT EMPTY', ST_SRID(shape)) ELSE ST_CollectionExtract(shape) END;

-- GEOS fails on a collection that lies apart from the other geometry, where only its highest dimension counts.
CREATE OR REPLACE FUNCTION pelorus.relates(a geometry, b geometry, matrix text) RETURNS boolean
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN 'ST_GeometryCollection' NOT IN (ST_GeometryType(a), ST_GeometryType(b)) OR ST_Intersects(a, b)
                THEN ST_Relate(a, b, matrix)
                ELSE ST_Relate(pelorus.of_one_dimension(a), pelorus.of_one_dimension(b), matrix) END;

-- GEOS overlays only geometries of one dimension, so a collection goes by its points, its lines and its polygons.
CREATE OR REPLACE FUNCTION pelorus.by_dimension(shape geometry) RETURNS SETOF geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS $$
    SELECT shape WHERE ST_GeometryType(shape) <> 'ST_GeometryCollection' OR ST_IsEmpty(shape)
    UNION ALL
    SELECT part FROM generate_series(1, 3) AS kind, ST_CollectionExtract(shape, kind) AS part
    WHERE ST_GeometryType(shape) = 'ST_GeometryCollection' AND NOT ST_IsEmpty(part)
$$;

CREATE OR REPLACE FUNCTION pelorus.union_of_all(shapes geometry[]) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN coalesce((SELECT ST_Union(shape) FROM unnest(shapes) AS shape WHERE NOT ST_IsEmpty(shape)), shapes[1]);

CREATE OR REPLACE FUNCTION pelorus.intersection_of(a geometry, b geometry) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN pelorus.union_of_all(ARRAY(
        SELECT ST_Intersection(x, y) FROM pelorus.by_dimension(a) AS x, pelorus.by_dimension(b) AS y));
EXCEPTION WHEN internal_error THEN
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION pelorus.difference_of(a geometry, b geometry) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    taken geometry;
BEGIN
    FOR taken IN SELECT pelorus.by_dimension(b) LOOP
        a := pelorus.union_of_all(ARRAY(SELECT ST_Difference(x, taken) FROM pelorus.by_dimension(a) AS x));
    END LOOP;
    RETURN a;
EXCEPTION WHEN internal_error THEN
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION pelorus.union_of(a geometry, b geometry) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN pelorus.union_of_all(ARRAY[ST_Force2D(a), ST_Force2D(b)]);
EXCEPTION WHEN internal_error THEN
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION pelorus.intersection_of_all(shapes geometry[]) RETURNS geometry
    LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    common geometry := (array_remove(shapes, NULL))[1];
    shape  geometry;
BEGIN
    FOREACH shape IN ARRAY array_remove(shapes, NULL) LOOP
        common := pelorus.intersection_of(common, shape);
    END LOOP;
    RETURN common;
END $$;

-- A polygon whose edges touch the circle from outside.
CREATE OR REPLACE FUNCTION pelorus.bounding_circle(shape geometry) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS $$
    SELECT CASE WHEN ST_IsEmpty(shape) THEN shape WHEN radius = 0 THEN ST_SetSRID(center, ST_SRID(shape))
                ELSE ST_SetSRID(ST_Buffer(center, radius / cos(pi() / 128), 32), ST_SRID(shape)) END
    FROM ST_MinimumBoundingRadius(ST_ConvexHull(shape))
$$;

CREATE OR REPLACE FUNCTION pelorus.concave_hull(shape geometry, ratio float8) RETURNS geometry
    LANGUAGE sql IMMUTABLE STRICT
    RETURN CASE WHEN ratio BETWEEN 0 AND 1 THEN pelorus.union_of(ST_ConcaveHull(ST_Points(shape), ratio), shape) END;
