-- Graph patterns over the statements as table functions, after Perry, Sheth, Hakimpour and Jain. They see what is entailed.
-- No text of the caller's goes into the SQL that they make, other than as a literal or an id.

-- As StoredTerms.id.
CREATE OR REPLACE FUNCTION pelorus.rdf_hash(content text) RETURNS bigint
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ('x' || left(md5(content), 16))::bit(64)::bigint;

CREATE OR REPLACE FUNCTION pelorus.rdf_id(kind text, content text) RETURNS bigint
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN pelorus.rdf_hash(CASE WHEN kind LIKE '@%' THEN lower(kind) ELSE kind END || ' ' || content) & ~3::bigint
        | CASE WHEN kind NOT IN ('iri', 'blank') THEN 2 WHEN kind = 'iri' AND starts_with(content, 'https://w3id.org/pelorus/id/') THEN 0 ELSE 1 END;

-- Of <IRI>, prefix:name, or a bare name that just one namespace of the data set has.
CREATE OR REPLACE FUNCTION pelorus.rdf_iri(token text, source bigint) RETURNS text
    LANGUAGE plpgsql STABLE STRICT SET enable_seqscan = off SET jit = off AS $$
DECLARE
    part  text[] := regexp_match(token, '^([^:]*):(.*)$');
    found text[];
BEGIN
    IF token LIKE '<%>' THEN
        RETURN CASE WHEN part IS NULL THEN 'https://w3id.org/pelorus/id/' ELSE '' END || btrim(token, '<>');
    ELSIF token = 'a' THEN
        RETURN 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
    ELSIF part IS NULL THEN
        found := ARRAY(SELECT DISTINCT text FROM pelorus.rdf_namespace JOIN pelorus.rdf_term ON id = pelorus.rdf_id('iri', iri || token)
                       WHERE dataset = source AND EXISTS (
                           SELECT FROM pelorus.rdf_statement WHERE s = id AND dataset = source UNION ALL
                           SELECT FROM pelorus.rdf_statement WHERE o = id AND dataset = source UNION ALL
                           SELECT FROM pelorus.rdf_usage WHERE p = id AND dataset = source OFFSET 0));
    ELSE
        found := ARRAY(SELECT iri || part[2] FROM (
            SELECT 1, prefix, iri FROM pelorus.rdf_namespace WHERE dataset = source
            UNION ALL VALUES (2, 'rdf', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'), (2, 'rdfs', 'http://www.w3.org/2000/01/rdf-schema#'),
                             (2, 'xsd', 'http://www.w3.org/2001/XMLSchema#'), (2, 'geo', 'http://www.opengis.net/ont/geosparql#'),
                             (2, 'strdf', 'http://strdf.di.uoa.gr/ontology#'), (2, 'pel', 'https://w3id.org/pelorus/ontology#')
            ) AS known(rank, prefix, iri) WHERE prefix = part[1] ORDER BY rank LIMIT 1);
    END IF;
    IF cardinality(found) <> 1 THEN
        RAISE invalid_parameter_value USING MESSAGE = CASE WHEN cardinality(found) > 1
            THEN format('%s may be any of %s; write it in <>', token, array_to_string(found, ', '))
            ELSE format('The data set has no %s; write the whole IRI in <>', coalesce('prefix ' || part[1] || ':', 'name ' || token)) END;
    END IF;
    RETURN found[1];
END $$;

CREATE OR REPLACE FUNCTION pelorus.rdf_constant(token text, source bigint) RETURNS bigint
    LANGUAGE sql STABLE STRICT AS $$
    SELECT CASE WHEN part IS NOT NULL THEN pelorus.rdf_id(
                    coalesce(part[2], pelorus.rdf_iri(part[3], source), 'http://www.w3.org/2001/XMLSchema#string'), regexp_replace(part[1], '\\(.)', '\1', 'g'))
                WHEN token ~ '^[+-]?\d+$' THEN pelorus.rdf_id('http://www.w3.org/2001/XMLSchema#integer', token)
                WHEN token ~ '^[+-]?\d*\.\d+$' THEN pelorus.rdf_id('http://www.w3.org/2001/XMLSchema#decimal', token)
                ELSE pelorus.rdf_id('iri', pelorus.rdf_iri(token, source)) END
    FROM (SELECT regexp_match(token, '^"((?:[^"\\]|\\.)*)"(?:(@.+)|\^\^(.+))?$')) AS literal(part)
$$;

-- The joins of a pattern such as (?a ownedBy ?b)(?b listedOn ?c), with the column of each variable. Its aliases begin with the side.
CREATE OR REPLACE FUNCTION pelorus.rdf_pattern(pattern text, dataset text, side text, OUT aliases text[], OUT tests text[], OUT columns jsonb)
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    term   constant text := '"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^(?:<[^<>\s]*>|[^\s(),]+))?|<[^<>\s]*>|[^\s()<>",]+';
    triple constant text := format('\(\s*(%1$s)[\s,]+(%1$s)[\s,]+(%1$s)\s*\)', term);
    source constant bigint := pelorus.rdf_hash(dataset);
    tokens text[];
    place  text;
BEGIN
    IF dataset IS DISTINCT FROM 'main' AND NOT EXISTS (SELECT FROM pelorus.rdf_dataset WHERE id = source) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('There is no data set %L', dataset);
    ELSIF coalesce(pattern, '') !~ triple OR regexp_replace(pattern, triple, '', 'g') ~ '\S' THEN
        RAISE invalid_parameter_value USING MESSAGE = format('A pattern is triples in brackets, such as (?a ownedBy ?b)(?b listedOn ?c), not %L',
                                                             btrim(regexp_replace(pattern, triple, '', 'g')));
    END IF;
    columns := '{}';
    FOR tokens IN SELECT regexp_matches(pattern, triple, 'g') LOOP
        aliases := aliases || (side || coalesce(cardinality(aliases), 0));
        tests := tests || format('%1$I.dataset = %2$s AND %1$I.g = 0', aliases[cardinality(aliases)], source);
        FOR i IN 1..3 LOOP
            place := format('%I.%s', aliases[cardinality(aliases)], substr('spo', i, 1));
            IF tokens[i] NOT LIKE '?%' THEN
                tests := tests || format('%s = %s', place, pelorus.rdf_constant(tokens[i], source));
            ELSIF columns ? substr(tokens[i], 2) THEN
                tests := tests || format('%s = %s', place, columns ->> substr(tokens[i], 2));
            ELSE
                columns := columns || jsonb_build_object(substr(tokens[i], 2), place);
            END IF;
        END LOOP;
    END LOOP;
END $$;

-- A variable that both patterns have joins them.
CREATE OR REPLACE FUNCTION pelorus.rdf_select(columns jsonb, columns2 jsonb, results text, tables text[], tests text[]) RETURNS text
    LANGUAGE sql IMMUTABLE AS $$
    SELECT format('SELECT jsonb_build_object(%s), %s FROM %s WHERE %s',
        (SELECT string_agg(format('%L, (SELECT text FROM pelorus.rdf_term WHERE id = %s)', key, value), ', ') FROM jsonb_each_text(columns2 || columns)),
        results, array_to_string(tables, ', '),
        array_to_string(tests || ARRAY(SELECT a.value || ' = ' || b.value FROM jsonb_each_text(columns) AS a JOIN jsonb_each_text(columns2) AS b USING (key)), ' AND '))
$$;

-- A row for each way in which the variable may lead to a geometry: as a literal, as a geometry, and as a feature.
CREATE OR REPLACE FUNCTION pelorus.rdf_spatial_pattern(pattern text, variable text, dataset text, side text)
    RETURNS TABLE (tables text[], tests text[], columns jsonb)
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    base   record;
    source constant bigint := pelorus.rdf_hash(dataset);
    steps  constant bigint[] := ARRAY[pelorus.rdf_id('iri', 'http://www.opengis.net/ont/geosparql#hasGeometry'),
                                      pelorus.rdf_id('iri', 'http://www.opengis.net/ont/geosparql#hasSerialization')];
    node   text;
BEGIN
    SELECT * INTO base FROM pelorus.rdf_pattern(pattern, dataset, side);
    columns := base.columns;
    FOR first_step IN REVERSE 3..1 LOOP
        node := columns ->> ltrim(variable, '?');
        IF node IS NULL THEN
            RAISE invalid_parameter_value USING MESSAGE = format('The pattern has no variable %s', variable);
        END IF;
        EXIT WHEN first_step < 3 AND NOT EXISTS (SELECT FROM pelorus.rdf_usage AS used WHERE used.dataset = source AND p = steps[first_step]);
        tables := ARRAY(SELECT format('pelorus.rdf_statement AS %I', alias) FROM unnest(base.aliases) AS alias);
        tests := base.tests;
        FOR step IN first_step..2 LOOP
            tables := tables || format('pelorus.rdf_statement AS %I', side || '_' || step);
            tests := tests || format('(%1$I.dataset, %1$I.g, %1$I.s, %1$I.p) = (%2$s, 0, %3$s, %4$s)', side || '_' || step, source, node, steps[step]);
            node := format('%I.o', side || '_' || step);
        END LOOP;
        tables := tables || format('pelorus.rdf_term AS %I', side);
        tests := tests || format('%1$I.id = %2$s AND %1$I.geom IS NOT NULL', side, node);
        RETURN NEXT;
    END LOOP;
END $$;

-- Of a name, geo_relate(mask=NAME+NAME), or geo_distance(distance=2 units=mile). A distance is in metres unless it says otherwise.
CREATE OR REPLACE FUNCTION pelorus.rdf_spatial_test(relation text, a text, b text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    reach    text[] := regexp_match(lower(relation), '^\s*(?:geo_distance|within[ _]?distance)\s*\(?\s*(?:distance\s*=\s*)?(\d+(?:\.\d+)?)[\s,]*(?:units?\s*=\s*)?([a-z_]*)\s*\)?\s*$');
    metres   float8 := reach[1]::float8 * CASE WHEN reach[2] ~ '^(m|met(er|re)s?)?$' THEN 1 WHEN reach[2] ~ '^(km|kilomet(er|re)s?)$' THEN 1000
        WHEN reach[2] ~ '^miles?$' THEN 1609.344 WHEN reach[2] ~ '^(nm|naut(ical)?_?miles?)$' THEN 1852 WHEN reach[2] ~ '^(ft|foot|feet)$' THEN 0.3048 END;
    matrices constant jsonb := '{"inside": "TFF*FFT**", "coveredby": "TFF*TFT**", "contains": "T*TFF*FF*", "covers": "T*TFT*FF*", "overlap": "T*T***T**",
                                 "overlapbdydisjoint": "T*T*F*T**", "overlapbdyintersect": "T*T*T*T**"}';
    named    constant jsonb := '{"touch": "ST_Touches", "equal": "ST_Equals", "anyinteract": "ST_Intersects"}';
    names    text[] := string_to_array(regexp_replace(regexp_replace(lower(relation), '[\s_]', '', 'g'), '^georelate\((?:mask=)?(.*)\)$', '\1'), '+');
BEGIN
    IF metres IS NOT NULL THEN
        RETURN format('%1$s && pelorus.reach(%2$s, %3$s) AND %2$s && pelorus.reach(%1$s, %3$s) AND pelorus.metres_between(%1$s, %2$s) <= %3$s', a, b, metres);
    ELSIF cardinality(names) > 0 AND (matrices || named) ?& names THEN
        RETURN format('%s && %s AND (%s)', a, b, (SELECT string_agg(CASE WHEN named ? name THEN format('%s(%s, %s)', named ->> name, a, b)
            ELSE format('pelorus.relates(%s, %s, %L)', a, b, matrices ->> name) END, ' OR ') FROM unnest(names) AS name));
    END IF;
    RAISE invalid_parameter_value USING MESSAGE = format('%L is no spatial relation; there are touch, overlap, equal, inside, covered by, contains, covers, '
        'any interact, and geo_distance(distance=2 units=mile) with m, km, mile, nm or foot', relation);
END $$;

CREATE OR REPLACE FUNCTION pelorus.spatial_extent(pattern text, variable text, dataset text, shape geometry, relation text)
    RETURNS TABLE (bindings jsonb, geom geometry)
    LANGUAGE plpgsql STABLE SET jit = off AS $$
DECLARE
    test text[] := CASE WHEN shape IS NOT NULL OR relation IS NOT NULL THEN ARRAY[pelorus.rdf_spatial_test(
        relation, 'a.geom', format('%L::geometry', pelorus.in_system(shape, 4326)))] END;
BEGIN
    RETURN QUERY EXECUTE (
        SELECT 'SELECT DISTINCT * FROM (' || string_agg(pelorus.rdf_select(columns, '{}', 'a.geom', tables, tests || test), ' UNION ALL ') || ') AS found'
        FROM pelorus.rdf_spatial_pattern(pattern, variable, dataset, 'a'));
END $$;

CREATE OR REPLACE FUNCTION pelorus.spatial_extent(pattern text, variable text, dataset text DEFAULT 'main')
    RETURNS TABLE (bindings jsonb, geom geometry)
    LANGUAGE sql STABLE AS $$ SELECT * FROM pelorus.spatial_extent(pattern, variable, dataset, NULL, NULL) $$;

CREATE OR REPLACE FUNCTION pelorus.spatial_extent(pattern text, variable text, shape geometry, relation text)
    RETURNS TABLE (bindings jsonb, geom geometry)
    LANGUAGE sql STABLE AS $$ SELECT * FROM pelorus.spatial_extent(pattern, variable, 'main', shape, relation) $$;

CREATE OR REPLACE FUNCTION pelorus.spatial_eval(pattern text, variable text, pattern2 text, variable2 text, relation text, dataset text DEFAULT 'main')
    RETURNS TABLE (bindings jsonb, geom1 geometry, geom2 geometry)
    LANGUAGE plpgsql STABLE SET jit = off AS $$
BEGIN
    RETURN QUERY EXECUTE (
        SELECT 'SELECT DISTINCT * FROM (' || string_agg(pelorus.rdf_select(a.columns, b.columns, 'a.geom AS geom1, b.geom AS geom2', a.tables || b.tables,
            a.tests || b.tests || pelorus.rdf_spatial_test(relation, 'a.geom', 'b.geom')), ' UNION ALL ') || ') AS found'
        FROM pelorus.rdf_spatial_pattern(pattern, variable, dataset, 'a') AS a, pelorus.rdf_spatial_pattern(pattern2, variable2, dataset, 'b') AS b);
END $$;

-- With the period in which all its triples hold, or the shortest that contains theirs, and the indexed columns that contain it.
CREATE OR REPLACE FUNCTION pelorus.rdf_temporal_pattern(pattern text, kind text, dataset text, side text,
    OUT tables text[], OUT tests text[], OUT columns jsonb, OUT period text, OUT times text[], OUT intersecting boolean)
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    base  record;
    alias text;
BEGIN
    IF coalesce(lower(kind), '') NOT IN ('intersect', 'range') THEN
        RAISE invalid_parameter_value USING MESSAGE = format('The type of an interval is intersect or range, not %L', kind);
    END IF;
    SELECT * INTO base FROM pelorus.rdf_pattern(pattern, dataset, side);
    intersecting := lower(kind) = 'intersect' OR cardinality(base.aliases) = 1;
    FOREACH alias IN ARRAY base.aliases LOOP
        tables := tables || format('pelorus.rdf_statement AS %1$I, pelorus.periods_of(%1$I.valid) AS %2$I', alias, alias || '_time');
        times := times || format('%I.valid', alias);
        period := CASE WHEN period IS NULL THEN format('%I', alias || '_time')
                       ELSE format(CASE WHEN intersecting THEN '(%s * %I)' ELSE 'range_merge(%s, %I)' END, period, alias || '_time') END;
    END LOOP;
    tests := base.tests || format('NOT isempty(%s)', period);
    columns := base.columns;
END $$;

-- Allen's relations, of two periods in SQL. The columns are narrowed down to where the first must then lie.
CREATE OR REPLACE FUNCTION pelorus.rdf_temporal_tests(relation text, a text, b text, times text[], intersecting boolean) RETURNS text[]
    LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    name text := regexp_replace(lower(relation), '[\s_]', '', 'g');
    test text := CASE name WHEN 'before' THEN '%2$s < %3$s' WHEN 'after' THEN '%4$s < %1$s'
        WHEN 'during' THEN '%3$s < %1$s AND %2$s < %4$s' WHEN 'duringinv' THEN '%1$s < %3$s AND %4$s < %2$s'
        WHEN 'overlap' THEN '%1$s < %3$s AND %3$s < %2$s AND %2$s < %4$s' WHEN 'overlapinv' THEN '%3$s < %1$s AND %1$s < %4$s AND %4$s < %2$s'
        WHEN 'anyinteract' THEN '%5$s && %6$s' END;
    span text := format(CASE name WHEN 'before' THEN 'tstzrange(NULL, lower(%s))' WHEN 'after' THEN 'tstzrange(upper(%s), NULL)' ELSE '%s' END, b);
BEGIN
    IF test IS NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format(
            '%L is no temporal relation; there are before, after, during, overlap, during_inv, overlap_inv and any interact', relation);
    END IF;
    RETURN format('coalesce(' || test || ')', 'pelorus.period_start(' || a || ')', 'pelorus.period_end(' || a || ')',
                  'pelorus.period_start(' || b || ')', 'pelorus.period_end(' || b || ')', a, b)
        || ARRAY(SELECT valid || ' && ' || span FROM unnest(times) AS valid WHERE intersecting OR name IN ('before', 'after', 'during'));
END $$;

-- An end is null for what holds until changed, and a start for what has always held.
CREATE OR REPLACE FUNCTION pelorus.temporal_extent(pattern text, kind text, dataset text, since timestamptz, until timestamptz, relation text)
    RETURNS TABLE (bindings jsonb, start_time timestamptz, end_time timestamptz)
    LANGUAGE plpgsql STABLE SET jit = off AS $$
BEGIN
    RETURN QUERY EXECUTE (
        SELECT pelorus.rdf_select(columns, '{}', format('nullif(lower(%1$s), ''0001-01-01Z''), upper(%1$s)', period), tables,
            tests || CASE WHEN num_nonnulls(since, until, relation) > 0
                          THEN pelorus.rdf_temporal_tests(relation, period, format('%L::tstzrange', tstzrange(since, until, '[]')), times, intersecting) END)
        FROM pelorus.rdf_temporal_pattern(pattern, kind, dataset, 'a'));
END $$;

CREATE OR REPLACE FUNCTION pelorus.temporal_extent(pattern text, kind text, dataset text DEFAULT 'main')
    RETURNS TABLE (bindings jsonb, start_time timestamptz, end_time timestamptz)
    LANGUAGE sql STABLE AS $$ SELECT * FROM pelorus.temporal_extent(pattern, kind, dataset, NULL, NULL, NULL) $$;

CREATE OR REPLACE FUNCTION pelorus.temporal_extent(pattern text, kind text, since timestamptz, until timestamptz, relation text)
    RETURNS TABLE (bindings jsonb, start_time timestamptz, end_time timestamptz)
    LANGUAGE sql STABLE AS $$ SELECT * FROM pelorus.temporal_extent(pattern, kind, 'main', since, until, relation) $$;

CREATE OR REPLACE FUNCTION pelorus.temporal_eval(pattern text, kind text, pattern2 text, kind2 text, relation text, dataset text DEFAULT 'main')
    RETURNS TABLE (bindings jsonb, start1 timestamptz, end1 timestamptz, start2 timestamptz, end2 timestamptz)
    LANGUAGE plpgsql STABLE SET jit = off AS $$
DECLARE
    name     text := regexp_replace(lower(relation), '[\s_]', '', 'g');
    converse text := coalesce('{"before": "after", "after": "before", "during": "duringinv", "duringinv": "during",
                                "overlap": "overlapinv", "overlapinv": "overlap"}'::jsonb ->> name, relation);
BEGIN
    RETURN QUERY EXECUTE (
        SELECT pelorus.rdf_select(a.columns, b.columns,
            format('nullif(lower(%1$s), ''0001-01-01Z''), upper(%1$s), nullif(lower(%2$s), ''0001-01-01Z''), upper(%2$s)', a.period, b.period),
            a.tables || b.tables, a.tests || b.tests || pelorus.rdf_temporal_tests(relation, a.period, b.period, a.times[1:1], a.intersecting)
                || pelorus.rdf_temporal_tests(converse, b.period, a.period, b.times[1:1], b.intersecting))
        FROM pelorus.rdf_temporal_pattern(pattern, kind, dataset, 'a') AS a, pelorus.rdf_temporal_pattern(pattern2, kind2, dataset, 'b') AS b);
END $$;
