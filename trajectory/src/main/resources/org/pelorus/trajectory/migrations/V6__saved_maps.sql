-- content is the dashboard's, and carries a version of its own.
CREATE TABLE pelorus_internal.saved_map (
    id       text PRIMARY KEY,
    title    text NOT NULL,
    saved_at timestamptz(3) NOT NULL,
    content  json NOT NULL
);

-- For the time at which the stored history begins.
CREATE INDEX trajectory_start ON pelorus.trajectory (started_at);
