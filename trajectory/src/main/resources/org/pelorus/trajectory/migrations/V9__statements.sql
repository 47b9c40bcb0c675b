-- Users' own RDF. An id is made from the term or the name itself, so that a query needs no lookup; docs/storage.md has how.

CREATE TABLE pelorus.rdf_dataset (
    id     bigint PRIMARY KEY,
    name   text NOT NULL UNIQUE,
    axioms text NOT NULL DEFAULT '' -- A digest of those of the service's ontology, as they were when it was last entailed.
);

CREATE TABLE pelorus.rdf_term (
    id     bigint PRIMARY KEY,
    kind   text NOT NULL, -- iri, blank, @ and a language, or a datatype.
    text   text NOT NULL,
    geom   geometry,      -- In WGS 84, of a literal that is a sound geometry.
    period tstzrange      -- Of a period or an instant.
);
CREATE INDEX rdf_term_geom ON pelorus.rdf_term USING gist (geom) WHERE geom IS NOT NULL;
CREATE INDEX rdf_term_period ON pelorus.rdf_term USING gist (period) WHERE period IS NOT NULL;

-- One row for a triple, whether it is asserted, entailed or both. A triple without a valid time holds from the year 1 on.
CREATE TABLE pelorus.rdf_statement (
    dataset  bigint NOT NULL,
    g        bigint NOT NULL, -- 0 for the default graph.
    s        bigint NOT NULL,
    p        bigint NOT NULL,
    o        bigint NOT NULL,
    asserted tstzmultirange NOT NULL,
    valid    tstzmultirange NOT NULL, -- When it is asserted or entailed.
    PRIMARY KEY (s, p, o, dataset, g)
);
CREATE INDEX rdf_statement_property ON pelorus.rdf_statement (p, o);
CREATE INDEX rdf_statement_object ON pelorus.rdf_statement (o);
CREATE INDEX rdf_statement_graph ON pelorus.rdf_statement (g) WHERE g <> 0;
CREATE INDEX rdf_statement_valid ON pelorus.rdf_statement USING gist (p, valid);
CREATE STATISTICS pelorus.rdf_statement_classes (mcv) ON p, o FROM pelorus.rdf_statement;

-- What the axioms make of a triple with the property p, and with the object o unless that is 0: one with the property
-- new_p, whose subject is its object if flip is set, and whose object is new_o unless that is 0. It is closed under chaining.
CREATE TABLE pelorus.rdf_implication (
    dataset bigint NOT NULL,
    p       bigint NOT NULL,
    o       bigint NOT NULL,
    flip    boolean NOT NULL,
    new_p   bigint NOT NULL,
    new_o   bigint NOT NULL,
    times   tstzmultirange NOT NULL,
    PRIMARY KEY (dataset, p, o, flip, new_p, new_o)
);

-- Which properties and classes a data set has, and with what kinds of term, as bits. It may name more than there is.
CREATE TABLE pelorus.rdf_usage (
    dataset  bigint NOT NULL,
    p        bigint NOT NULL,
    class    bigint NOT NULL, -- 0 unless p is rdf:type.
    asserted boolean NOT NULL,
    subjects integer NOT NULL,
    objects  integer NOT NULL,
    PRIMARY KEY (dataset, p, class)
);

-- By which the SQL functions read short names. The prefix is null for a namespace that was given none.
CREATE TABLE pelorus.rdf_namespace (
    dataset bigint NOT NULL,
    iri     text NOT NULL,
    prefix  text
);
CREATE INDEX rdf_namespace_dataset ON pelorus.rdf_namespace (dataset);
