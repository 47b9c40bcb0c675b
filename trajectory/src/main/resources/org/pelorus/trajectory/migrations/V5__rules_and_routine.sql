-- origin is api, file or shipped. classes are those that it assigns. follows tells whether it asks about alerts or
-- such classes. failure is that of its last run.
CREATE TABLE pelorus_internal.rule (
    name     text PRIMARY KEY,
    text     text NOT NULL,
    severity text NOT NULL,
    message  text NOT NULL,
    gap      bigint NOT NULL,
    enabled  boolean NOT NULL,
    origin   text NOT NULL,
    classes  text[] NOT NULL,
    follows  boolean NOT NULL DEFAULT true,
    failure  text,
    ran_at   timestamptz(3),
    took     bigint
);

-- What a rule has yet to look at, in milliseconds. claim is 0 until a run has taken the row. news_since and
-- news_until span the new fixes, if there are any. A vessel on which the rule has failed is looked at alone.
CREATE TABLE pelorus_internal.rule_backlog (
    claim bigint NOT NULL,
    since bigint NOT NULL,
    until bigint NOT NULL,
    news_since bigint,
    news_until bigint,
    mmsi  integer NOT NULL,
    failed boolean NOT NULL DEFAULT false,
    rule       text NOT NULL,
    PRIMARY KEY (rule, claim, mmsi)
);
CREATE INDEX rule_backlog_failed ON pelorus_internal.rule_backlog (rule) WHERE failed;

-- The solutions of rules, from which their episodes are put together. other_mmsi and zone_id are 0 for none.
CREATE TABLE pelorus_internal.rule_match (
    since      bigint NOT NULL,
    until      bigint NOT NULL,
    raised     bigint NOT NULL,
    zone_id    bigint NOT NULL,
    mmsi       integer NOT NULL,
    other_mmsi integer NOT NULL,
    rule       text NOT NULL,
    terms      text NOT NULL,
    PRIMARY KEY (rule, mmsi, since, other_mmsi, zone_id)
);

-- since is null for a rule without a time.
CREATE TABLE pelorus.classification (
    since bigint,
    mmsi  integer NOT NULL,
    rule  text NOT NULL REFERENCES pelorus_internal.rule ON DELETE CASCADE,
    class text NOT NULL,
    thing text NOT NULL,
    PRIMARY KEY (rule, mmsi, class, thing)
);

CREATE INDEX classification_thing ON pelorus.classification (class, thing);

CREATE VIEW pelorus.rule_class AS SELECT DISTINCT unnest(classes) AS class FROM pelorus_internal.rule;

-- The kinds of vessel whose habits are learnt apart.
CREATE FUNCTION pelorus.traffic_kind(ship_type integer) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN ship_type / 10 IN (4, 6) THEN 'passenger' WHEN ship_type / 10 = 7 THEN 'cargo'
                WHEN ship_type / 10 = 8 THEN 'tanker' WHEN ship_type = 30 THEN 'fishing'
                WHEN ship_type IN (36, 37) THEN 'leisure' WHEN ship_type / 10 IN (3, 5) THEN 'work' ELSE 'other' END;

-- Of 0.02° of longitude by 0.01° of latitude, numbered eastwards in rows of 18,000 from the south.
CREATE FUNCTION pelorus.traffic_cell(lon float8, lat float8) RETURNS integer
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN floor((lat + 90) * 100)::integer * 18000 + floor((lon + 180) * 50)::integer % 18000;

-- A vessel's first fix under way in a cell, an hour since 1970 and an eighth of the compass.
CREATE TABLE pelorus.footprint (
    millis bigint NOT NULL,
    cell   integer NOT NULL,
    hour   integer NOT NULL,
    mmsi   integer NOT NULL,
    knots  real NOT NULL,
    course real NOT NULL,
    sector smallint NOT NULL,
    PRIMARY KEY (cell, hour, mmsi, sector)
);

-- From the end of a port call to the start of the vessel's next. path is drawn, simplified, once it has ended.
-- earlier counts the trips of its kind on its route that had ended when it began.
CREATE TABLE pelorus.trip (
    started_at timestamptz(3) NOT NULL,
    ended_at   timestamptz(3),
    from_port  bigint NOT NULL,
    to_port    bigint,
    mmsi       integer NOT NULL,
    earlier    integer,
    routine    boolean NOT NULL DEFAULT false,
    period     tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(started_at, ended_at, '[]')) STORED,
    path       geometry,
    PRIMARY KEY (mmsi, started_at)
);

CREATE INDEX trip_departure ON pelorus.trip (from_port, started_at);
CREATE INDEX trip_period ON pelorus.trip USING gist (period);
