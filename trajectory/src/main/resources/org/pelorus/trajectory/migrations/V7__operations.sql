-- Each running process. Its connections have its id in their application_name.
-- holds are the uploads whose changes the chores must leave queued. news is what it tells the other processes.
CREATE UNLOGGED TABLE pelorus_internal.process (
    id      text PRIMARY KEY,
    seen_at timestamptz NOT NULL,
    holds   bigint[] NOT NULL,
    news    text NOT NULL
);

-- Records that Kafka dropped before they were stored.
CREATE TABLE pelorus_internal.loss (
    noticed_at   timestamptz(3) NOT NULL DEFAULT now(),
    first_offset bigint NOT NULL,
    records      bigint NOT NULL,
    partition    integer NOT NULL,
    topic_id     text NOT NULL
);

-- digest is the SHA-256 of the token. A revoked one is deleted.
CREATE TABLE pelorus_internal.token (
    name       text PRIMARY KEY,
    digest     text NOT NULL UNIQUE,
    roles      text[] NOT NULL,
    created_at timestamptz(3) NOT NULL DEFAULT now(),
    expires_at timestamptz(3)
);

-- Triggers write it, so that no change can commit without its entry. The actor is the setting pelorus.actor.
CREATE TABLE pelorus_internal.audit (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    happened_at timestamptz(3) NOT NULL DEFAULT now(),
    actor       text NOT NULL DEFAULT coalesce(nullif(current_setting('pelorus.actor', true), ''), 'pelorus'),
    kind        text NOT NULL,
    action      text NOT NULL,
    subject     text NOT NULL,
    detail      jsonb NOT NULL
);

CREATE FUNCTION pelorus_internal.audit() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    action  text := CASE TG_OP WHEN 'INSERT' THEN 'created' WHEN 'UPDATE' THEN 'changed' ELSE 'deleted' END;
    changed record := CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
    subject text;
    detail  jsonb;
BEGIN
    CASE TG_TABLE_NAME
    WHEN 'zone' THEN
        subject := changed.id;
        action := CASE WHEN changed.deleted THEN 'deleted' ELSE action END;
        detail := jsonb_build_object('properties', changed.feature -> 'properties', 'shape', md5(changed.geom::text));
    WHEN 'rule' THEN
        subject := changed.name;
        detail := jsonb_build_object('text', changed.text, 'severity', changed.severity, 'message', changed.message,
                                     'gapMillis', changed.gap, 'enabled', changed.enabled);
    WHEN 'token' THEN
        subject := changed.name;
        action := CASE TG_OP WHEN 'DELETE' THEN 'revoked' ELSE action END;
        detail := jsonb_build_object('roles', changed.roles);
    WHEN 'alert' THEN
        subject := changed.id;
        action := 'acknowledged';
        detail := jsonb_build_object('comment', changed.comment);
    END CASE;
    INSERT INTO pelorus_internal.audit (kind, action, subject, detail) VALUES (TG_TABLE_NAME, action, subject, detail);
    RETURN NULL;
END $$;

CREATE TRIGGER audit AFTER INSERT ON pelorus.zone FOR EACH ROW EXECUTE FUNCTION pelorus_internal.audit();
CREATE TRIGGER audit_change AFTER UPDATE ON pelorus.zone FOR EACH ROW
    WHEN ((OLD.feature::text, OLD.deleted) <> (NEW.feature::text, NEW.deleted))
    EXECUTE FUNCTION pelorus_internal.audit();
CREATE TRIGGER audit AFTER INSERT OR DELETE ON pelorus_internal.rule FOR EACH ROW EXECUTE FUNCTION pelorus_internal.audit();
CREATE TRIGGER audit_change AFTER UPDATE ON pelorus_internal.rule FOR EACH ROW
    WHEN ((OLD.text, OLD.severity, OLD.message, OLD.gap, OLD.enabled) <> (NEW.text, NEW.severity, NEW.message, NEW.gap, NEW.enabled))
    EXECUTE FUNCTION pelorus_internal.audit();
CREATE TRIGGER audit AFTER INSERT OR DELETE ON pelorus_internal.token FOR EACH ROW EXECUTE FUNCTION pelorus_internal.audit();
CREATE TRIGGER audit AFTER UPDATE OF acknowledged_at, comment ON pelorus.alert FOR EACH ROW
    WHEN (NEW.acknowledged_at IS NOT NULL AND (OLD.acknowledged_at, OLD.comment) IS DISTINCT FROM (NEW.acknowledged_at, NEW.comment))
    EXECUTE FUNCTION pelorus_internal.audit();
