-- The lexical form of a geometry. Spatial functions also ask the indexed one that covers it.
CREATE OR REPLACE FUNCTION pelorus.covered_geometry(shape geometry, cover geometry) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN ST_AsText(shape);

-- At a geometry's centroid. Null where the grid has no value there, or then.
CREATE OR REPLACE FUNCTION pelorus.grid_value(wanted text, place geometry, instant timestamptz) RETURNS float8
    LANGUAGE plpgsql STABLE COST 10000 AS $$
DECLARE
    named pelorus.grid;
    spot  record;
BEGIN
    SELECT * INTO named FROM pelorus.grid WHERE name = wanted;
    IF NOT FOUND AND wanted IS NOT NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('there is no grid "%s"; %s', wanted, coalesce(
            (SELECT 'there are ' || string_agg(name, ', ')
             FROM (SELECT name FROM pelorus.grid ORDER BY NOT starts_with(name, split_part(wanted, '/', 1)), name LIMIT 12) AS first),
            'none has been imported'));
    END IF;
    SELECT * INTO spot FROM pelorus.cell_at(named, ST_Centroid(place));
    RETURN (SELECT ST_Value(rast, 1, spot.cell % 32 + 1, spot.cell / 32 + 1) FROM pelorus.grid_tile
            WHERE grid_id = named.id AND tile = spot.tile AND millis = (SELECT * FROM pelorus.step_at(named.id, instant)));
END $$;

-- The step of a grid that holds at a time; or its only one, where it has no time.
CREATE OR REPLACE FUNCTION pelorus.step_at(grid bigint, instant timestamptz) RETURNS SETOF bigint
    LANGUAGE sql STABLE PARALLEL SAFE AS $$
    (SELECT millis FROM pelorus.grid_step WHERE grid_id = grid AND millis = 0 AND period IS NULL)
    UNION ALL
    (SELECT millis FROM (SELECT * FROM pelorus.grid_step WHERE grid_id = grid AND millis <= pelorus.epoch_ms(instant)
                         ORDER BY millis DESC LIMIT 1) AS latest WHERE period @> instant)
$$;
