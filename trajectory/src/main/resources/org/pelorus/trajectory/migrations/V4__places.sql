-- GeoNames and OpenStreetMap, as far as they have been imported.

-- Numbers are text as in GeoNames' own RDF. feature_code has its class in front, as in H.HBR.
CREATE TABLE pelorus.geoname (
    id            bigint PRIMARY KEY,
    name          text NOT NULL,
    feature_class text,
    feature_code  text,
    country       text,
    population    text,
    elevation     text,
    lat           text NOT NULL,
    lon           text NOT NULL,
    geom          geometry(Point, 4326) NOT NULL
);

CREATE INDEX geoname_name ON pelorus.geoname (name);
CREATE INDEX geoname_code ON pelorus.geoname (feature_code, country);
CREATE INDEX geoname_geom ON pelorus.geoname USING gist (geom);

CREATE TABLE pelorus.geoname_alias (
    id   bigint NOT NULL,
    name text NOT NULL,
    PRIMARY KEY (id, name)
);

CREATE INDEX geoname_alias_name ON pelorus.geoname_alias (name);

CREATE TABLE pelorus.osm_object (
    id   bigint NOT NULL,
    kind text NOT NULL CHECK (kind IN ('node', 'way', 'relation')),
    geom geometry(Geometry, 4326) NOT NULL,
    PRIMARY KEY (id, kind)
);

CREATE INDEX osm_object_geom ON pelorus.osm_object USING gist (geom);

-- property is the IRI of the key.
CREATE TABLE pelorus.osm_tag (
    id       bigint NOT NULL,
    kind     text NOT NULL,
    property text NOT NULL,
    value    text NOT NULL,
    PRIMARY KEY (id, kind, property)
);

CREATE INDEX osm_tag_value ON pelorus.osm_tag (property, value);
