-- feature is the zone as the API gives it; the other columns repeat what queries need. A deleted zone stays, since
-- alerts and visits name it. source names the import that brought it, and key tells it from the others of that import.
CREATE TABLE pelorus.zone (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    source     text,
    key        text,
    name       text NOT NULL,
    no_entry   boolean NOT NULL,
    max_speed  numeric,
    max_dwell  numeric,
    valid_from timestamptz(3),
    valid_to   timestamptz(3),
    deleted    boolean NOT NULL DEFAULT false,
    feature    json NOT NULL,
    protected  boolean NOT NULL GENERATED ALWAYS AS (coalesce(feature #>> '{properties,protected}' = 'true', false)) STORED,
    geom       geometry(Geometry, 4326) NOT NULL,
    period     tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(valid_from, valid_to)) STORED,
    UNIQUE (source, key)
);

CREATE INDEX zone_geom ON pelorus.zone USING gist (geom);

-- While it is ongoing, ended_at is the last time at which the vessel was inside.
CREATE TABLE pelorus.zone_visit (
    started_at timestamptz(3) NOT NULL,
    ended_at   timestamptz(3) NOT NULL,
    settled    bigint NOT NULL,
    zone_id    bigint NOT NULL,
    mmsi       integer NOT NULL,
    ongoing    boolean NOT NULL GENERATED ALWAYS AS (settled = 9223372036854775807) STORED,
    period     tstzrange NOT NULL GENERATED ALWAYS AS (tstzrange(started_at, ended_at, '[]')) STORED,
    valid_time tstzrange NOT NULL GENERATED ALWAYS AS
        (tstzrange(started_at, CASE WHEN settled < 9223372036854775807 THEN ended_at END, '[]')) STORED,
    PRIMARY KEY (mmsi, zone_id, started_at)
) WITH (fillfactor = 70);

CREATE INDEX zone_visit_zone ON pelorus.zone_visit (zone_id, started_at);
CREATE INDEX zone_visit_period ON pelorus.zone_visit USING gist (valid_time);

-- A late alert was found in history, and is not delivered. A withdrawn one was delivered or acknowledged, and later
-- data or other rules have not borne it out. told_until is last_at as of the newest event.
CREATE TABLE pelorus.alert (
    started_at      timestamptz(3) NOT NULL,
    raised_at       timestamptz(3) NOT NULL,
    last_at         timestamptz(3) NOT NULL,
    ended_at        timestamptz(3),
    acknowledged_at timestamptz(3),
    settled         bigint NOT NULL,
    told_until      bigint NOT NULL,
    zone_id         bigint,
    mmsi            integer NOT NULL,
    other_mmsi      integer,
    late            boolean NOT NULL,
    withdrawn       boolean NOT NULL,
    id              text PRIMARY KEY,
    type            text NOT NULL,
    severity        text NOT NULL,
    message         text NOT NULL,
    rule            text,
    comment         text,
    evidence        text NOT NULL,
    geom            geometry(Point, 4326),
    period          tstzrange NOT NULL GENERATED ALWAYS AS (CASE WHEN ended_at <= started_at
        THEN tstzrange(started_at, started_at, '[]') ELSE tstzrange(started_at, ended_at) END) STORED
) WITH (fillfactor = 70);

CREATE INDEX alert_vessel ON pelorus.alert (mmsi, settled);
CREATE INDEX alert_other_vessel ON pelorus.alert (other_mmsi) WHERE other_mmsi IS NOT NULL;
CREATE INDEX alert_raised ON pelorus.alert (raised_at, id);
CREATE INDEX alert_open ON pelorus.alert (type) WHERE ended_at IS NULL;
CREATE INDEX alert_period ON pelorus.alert USING gist (period);
CREATE INDEX alert_geom ON pelorus.alert USING gist (geom);

-- Moments at which a detector found two vessels close, from which their episodes are put together.
CREATE TABLE pelorus_internal.contact (
    millis     bigint NOT NULL,
    mmsi       integer NOT NULL,
    other_mmsi integer NOT NULL,
    cell       integer NOT NULL,
    type       text NOT NULL,
    content    bytea NOT NULL,
    PRIMARY KEY (mmsi, other_mmsi, type, millis)
);

CREATE INDEX contact_time ON pelorus_internal.contact (type, millis);

-- The outbox. Events are numbered under a lock that lasts to the commit, so a reader never sees a later one first.
CREATE TABLE pelorus_internal.alert_event (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    happened_at timestamptz NOT NULL DEFAULT now(),
    content     text NOT NULL
);

-- How far each receiver has been served.
CREATE TABLE pelorus_internal.delivery (
    receiver   text PRIMARY KEY,
    last_event bigint NOT NULL
);
