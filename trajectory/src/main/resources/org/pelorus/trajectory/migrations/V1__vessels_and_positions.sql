-- The schema pelorus is what queries may read; pelorus_internal is the service's own bookkeeping.
-- Every key of a per-vessel table begins with the MMSI, so that the tables can be sharded by it.
-- There are no foreign keys: checking them would slow COPY by a third. The writer keeps them true.

CREATE FUNCTION pelorus.epoch_ms(instant timestamptz) RETURNS bigint
    LANGUAGE sql STABLE STRICT PARALLEL SAFE
    RETURN (date_part('epoch', instant) * 1000)::bigint;

CREATE FUNCTION pelorus.time_of_ms(millis bigint) RETURNS timestamptz
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN to_timestamp(CASE WHEN millis BETWEEN -62135596800000 AND 253402300799999 THEN millis / 1000.0 END)::timestamptz(3);

CREATE FUNCTION pelorus.iso_time(instant timestamptz) RETURNS text
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN (to_json(instant AT TIME ZONE 'UTC') #>> '{}') || 'Z';

-- In the canonical form of xsd:decimal, as the vessel's own columns have it.
CREATE FUNCTION pelorus.decimal_text(number text) RETURNS text
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN (number::numeric + 0.0)::text;

-- The static columns hold the newest value of each item in vessel_history.
CREATE TABLE pelorus.vessel (
    mmsi        integer PRIMARY KEY,
    mmsi_text   text NOT NULL UNIQUE GENERATED ALWAYS AS (lpad(mmsi::text, 9, '0')) STORED,
    flag        text,
    ais_class   text,
    simulated   boolean NOT NULL,
    name        text,
    call_sign   text,
    imo         text,
    ship_type   integer,
    length      numeric,
    beam        numeric,
    to_bow      numeric,
    to_port     numeric,
    draught     numeric,
    destination text,
    eta         text
);

-- place is a digest of geom. It tells apart two positions that one MMSI reports for the same instant.
-- A wild position is one that the vessel cannot have reached. Speed and course are derived where the report had none.
CREATE TABLE pelorus.vessel_position (
    reported_at timestamptz(3) NOT NULL,
    mmsi        integer NOT NULL,
    place       integer NOT NULL,
    heading     smallint,
    status      smallint,
    utc_second  smallint,
    wild        boolean NOT NULL,
    speed_derived  boolean NOT NULL,
    course_derived boolean NOT NULL,
    speed       numeric,
    course      numeric,
    geom           geometry(Point, 4326) NOT NULL
) PARTITION BY RANGE (reported_at);

-- The key is mmsi, reported_at and place, and the writer keeps it unique. PostgreSQL fills the pages of an index that
-- grows in many places well only where an entry has at most 16 bytes; with place, the index would take 44% more.
CREATE INDEX vessel_position_track ON pelorus.vessel_position (mmsi, reported_at);

CREATE INDEX vessel_position_geom ON pelorus.vessel_position USING gist (geom);
CREATE INDEX vessel_position_time ON pelorus.vessel_position USING brin (reported_at)
    WITH (pages_per_range = 32, autosummarize = on);

CREATE FUNCTION pelorus_internal.has_position_partition(day date) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    RETURN to_regclass('pelorus.vessel_position_' || to_char(day, 'YYYYMMDD')) IS NOT NULL
        OR to_regclass('pelorus.vessel_position_' || to_char(day, 'YYYYMM')) IS NOT NULL;
END $$;

-- A live feed gets a partition for each day. A month that is over when its first position comes gets one in all:
-- archives and stale positions spread thinly over years, and every partition adds to the planning of every query.
-- Attaching, unlike CREATE TABLE ... PARTITION OF, neither waits for running queries nor holds up new ones.
CREATE PROCEDURE pelorus_internal.ensure_position_partition(day date) LANGUAGE plpgsql AS $$
DECLARE
    since timestamp := date_trunc('month', day::timestamp);
    until timestamp := since + interval '1 month';
    name  text := 'pelorus.vessel_position_' || to_char(day, 'YYYYMM');
BEGIN
    LOCK TABLE ONLY pelorus.vessel_position IN SHARE UPDATE EXCLUSIVE MODE;
    IF pelorus_internal.has_position_partition(day) THEN
        RETURN;
    END IF;
    IF until > now() AT TIME ZONE 'UTC' OR EXISTS (
        SELECT FROM generate_series(since, until - interval '1 day', interval '1 day') AS other
        WHERE pelorus_internal.has_position_partition(other::date))
    THEN
        since := day;
        until := day + 1;
        name := name || to_char(day, 'DD');
    END IF;
    EXECUTE format('CREATE TABLE %s (LIKE pelorus.vessel_position INCLUDING CONSTRAINTS)', name);
    EXECUTE format('ALTER TABLE pelorus.vessel_position ATTACH PARTITION %s FOR VALUES FROM (%L) TO (%L)',
                   name, since AT TIME ZONE 'UTC', until AT TIME ZONE 'UTC');
END $$;

-- The spans whose positions retention has closed: none is added there, and nothing is made of them anew.
-- A partition is closed first, and then thinned or dropped.
CREATE TABLE pelorus.closed_partition (
    name    text PRIMARY KEY,
    until   timestamptz NOT NULL,
    thinned boolean NOT NULL DEFAULT false
);

-- Positions are whole from this time on.
CREATE FUNCTION pelorus.horizon() RETURNS timestamptz
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN (SELECT coalesce(max(until), 'epoch') FROM pelorus.closed_partition);

-- Each vessel's newest plausible position. With spare room and no index but its key, an update stays in its page.
-- stored_by lets a reader find the rows that have changed since its last snapshot. Here and in other tables whose rows
-- are rewritten all the time, that hardly changes the statistics, so they are gathered less often.
CREATE TABLE pelorus.current_position (
    reported_at timestamptz(3) NOT NULL,
    stored_by   xid8 NOT NULL DEFAULT pg_current_xact_id(),
    mmsi        integer PRIMARY KEY,
    place       integer NOT NULL,
    heading     smallint,
    status      smallint,
    speed       numeric,
    course      numeric,
    geom        geometry(Point, 4326) NOT NULL
) WITH (fillfactor = 50, autovacuum_analyze_scale_factor = 20, autovacuum_vacuum_scale_factor = 2);

-- Static data as it was heard, from which the history can be rebuilt when a report comes late.
-- A register has no times. Its entries are dated 1970, so that any report overrides them.
CREATE TABLE pelorus_internal.static_report (
    mmsi        integer NOT NULL,
    reported_at timestamptz(3) NOT NULL,
    particulars jsonb NOT NULL,
    PRIMARY KEY (mmsi, reported_at)
);

-- A value holds from the report that first gave it until the report that gave another.
CREATE TABLE pelorus.vessel_history (
    mmsi       integer NOT NULL,
    item       text NOT NULL,
    valid_from timestamptz(3) NOT NULL,
    valid_to   timestamptz(3),
    value      text NOT NULL,
    period     tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(valid_from, valid_to)) STORED,
    PRIMARY KEY (mmsi, item, valid_from)
);

CREATE INDEX vessel_history_period ON pelorus.vessel_history USING gist (period);

-- Base stations, aids to navigation and aircraft, as last heard.
CREATE TABLE pelorus.station (
    mmsi        integer PRIMARY KEY,
    mmsi_text   text NOT NULL UNIQUE GENERATED ALWAYS AS (lpad(mmsi::text, 9, '0')) STORED,
    kind        text NOT NULL,
    reported_at timestamptz(3) NOT NULL,
    name        text,
    aid_type    integer,
    geom        geometry(Point, 4326)
) WITH (fillfactor = 50);

CREATE TABLE pelorus.aircraft_position (
    reported_at timestamptz(3) NOT NULL,
    mmsi        integer NOT NULL,
    place       integer NOT NULL,
    altitude    integer,
    speed       numeric,
    course      numeric,
    geom        geometry(Point, 4326) NOT NULL,
    PRIMARY KEY (mmsi, reported_at, place)
);

CREATE INDEX aircraft_position_geom ON pelorus.aircraft_position USING gist (geom);

CREATE TABLE pelorus_internal.rejection (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    rejected_at timestamptz NOT NULL DEFAULT now(),
    source      text NOT NULL,
    line        bigint NOT NULL,
    reason      text NOT NULL,
    detail      text NOT NULL,
    content     text NOT NULL
);

CREATE UNIQUE INDEX rejection_once ON pelorus_internal.rejection (source, line, reason, md5(content));

-- How far each partition is stored. A consumer that takes a partition raises the epoch, which fences its last owner.
CREATE TABLE pelorus_internal.consumed_offset (
    topic_id    text NOT NULL,
    partition   integer NOT NULL,
    epoch       bigint NOT NULL,
    next_offset bigint NOT NULL,
    PRIMARY KEY (topic_id, partition)
) WITH (fillfactor = 20);

-- What each batch stored of an upload, until the upload's answer has been given.
CREATE TABLE pelorus_internal.upload_count (
    upload     bigint NOT NULL,
    stored     integer NOT NULL,
    duplicates integer NOT NULL,
    counted_at timestamptz NOT NULL DEFAULT now()
);

-- Names the consumer group, so that two databases on one topic each get every report.
CREATE TABLE pelorus_internal.installation (id uuid NOT NULL);

INSERT INTO pelorus_internal.installation VALUES (gen_random_uuid());
