-- A strdf:period is a tstzrange. "Until changed" is no upper bound; as an instant, it is the last second of 9999.
-- The small functions are written so that the planner inlines them. Null stands for an evaluation error.

CREATE OR REPLACE FUNCTION pelorus.period_start(period tstzrange) RETURNS timestamptz
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN lower_inf(period) OR lower(period) = '-infinity' THEN '0001-01-01Z' ELSE lower(period) END;

CREATE OR REPLACE FUNCTION pelorus.period_end(period tstzrange) RETURNS timestamptz
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN upper_inf(period) OR upper(period) = 'infinity' THEN '9999-12-31 23:59:59Z' ELSE upper(period) END;

CREATE OR REPLACE FUNCTION pelorus.period_between(since timestamptz, until timestamptz, bounds text) RETURNS tstzrange
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN since < until OR (since = until AND bounds = '[]')
                THEN tstzrange(since, nullif(until, '9999-12-31 23:59:59Z'), bounds) END;

-- A little more than the span, so that it also overlaps a period that only meets the span.
CREATE OR REPLACE FUNCTION pelorus.period_around(since timestamptz, until timestamptz) RETURNS tstzrange
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN tstzrange(since - interval '1 ms', until + interval '1 ms', '[]');

CREATE OR REPLACE FUNCTION pelorus.period_text(period tstzrange) RETURNS text
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN CASE WHEN lower_inc(period) OR lower_inf(period) THEN '[' ELSE '(' END
        || pelorus.iso_time(pelorus.period_start(period)) || ','
        || CASE WHEN pelorus.period_end(period) = '9999-12-31 23:59:59Z' THEN 'UC)'
                ELSE pelorus.iso_time(upper(period)) || CASE WHEN upper_inc(period) THEN ']' ELSE ')' END END;

-- Of a tsrange or a daterange.
CREATE OR REPLACE FUNCTION pelorus.in_utc(period anyrange) RETURNS tstzrange
    LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
    SELECT CASE WHEN NOT isempty(period) THEN tstzrange(lower(period)::timestamp AT TIME ZONE 'UTC', upper(period)::timestamp AT TIME ZONE 'UTC',
        CASE WHEN lower_inc(period) THEN '[' ELSE '(' END || CASE WHEN upper_inc(period) THEN ']' ELSE ')' END) END
$$;

-- How a mapping gives a period whose index is on another column, which contains it.
CREATE OR REPLACE FUNCTION pelorus.covered_period(period tstzrange, cover tstzrange) RETURNS text
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN pelorus.period_text(period);

CREATE OR REPLACE FUNCTION pelorus.period_bound(bound text) RETURNS timestamptz
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN CASE WHEN upper(bound) = 'UC' THEN '9999-12-31 23:59:59Z' WHEN upper(bound) = 'NOW' THEN now()
                WHEN bound ~ '^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?$' THEN bound::timestamptz
                WHEN bound ~ '^\d{4}-\d\d-\d\d(Z|[+-]\d\d(:?\d\d)?)?$' THEN left(bound, 10)::timestamptz END;

CREATE OR REPLACE FUNCTION pelorus.period_of(literal text) RETURNS tstzrange
    LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    part text[] := regexp_match(literal, '^\s*([[(])([^,]+),([^,]+)([])])\s*$');
BEGIN
    RETURN pelorus.period_between(
        pelorus.period_bound(btrim(part[2])), pelorus.period_bound(btrim(part[3])), part[1] || part[4]);
EXCEPTION WHEN data_exception THEN
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION pelorus.sole_period(periods tstzmultirange) RETURNS tstzrange
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN NOT isempty(periods) AND periods = multirange(range_merge(periods)) THEN range_merge(periods) END;

CREATE OR REPLACE FUNCTION pelorus.seconds_between(a tstzrange, b tstzrange) RETURNS float8
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN greatest(0, date_part('epoch', pelorus.period_start(b) - pelorus.period_end(a)),
                       date_part('epoch', pelorus.period_start(a) - pelorus.period_end(b)));

-- As unnest, of which the planner expects a hundred. Being strict keeps it from being inlined.
CREATE OR REPLACE FUNCTION pelorus.periods_of(periods tstzmultirange) RETURNS SETOF tstzrange
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE ROWS 1 COST 10 AS $$ SELECT unnest(periods) $$;

CREATE OR REPLACE FUNCTION pelorus.period_list_text(periods tstzmultirange) RETURNS text
    LANGUAGE sql STABLE STRICT PARALLEL SAFE
    RETURN array_to_string(ARRAY(SELECT pelorus.period_text(period) FROM unnest(periods) AS period), ' ');

-- The canonical form of an xsd:dayTimeDuration.
CREATE OR REPLACE FUNCTION pelorus.duration_text(length interval) RETURNS text
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS $$
    SELECT CASE WHEN size = 0 THEN 'PT0S' ELSE concat(
        CASE WHEN length < interval '0' THEN '-' END, 'P', nullif(div(size, 86400), 0) || 'D',
        CASE WHEN size % 86400 > 0 THEN 'T' END, nullif(div(size % 86400, 3600), 0) || 'H',
        nullif(div(size % 3600, 60), 0) || 'M', trim_scale(nullif(size % 60, 0)) || 'S') END
    FROM abs(extract(epoch FROM length)) AS size
$$;
