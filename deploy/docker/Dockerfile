# Build it in an unpacked release: docker build --file deploy/docker/Dockerfile --tag pelorus:0.1.0 .
FROM debian:12-slim

# PostGIS is for a container without --db, and brings pg_dump for backups.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl gdal-bin openjdk-17-jre-headless \
        postgresql-15 postgresql-15-postgis-3 postgresql-15-postgis-3-scripts \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home --home-dir /var/lib/pelorus pelorus

COPY bin /opt/pelorus/bin
COPY libexec /opt/pelorus/libexec
COPY lib /opt/pelorus/lib

ENV PATH=/opt/pelorus/bin:$PATH \
    PELORUS_HOST=0.0.0.0 \
    PELORUS_DATA_DIR=/var/lib/pelorus/data \
    PELORUS_JAVA_OPTS=-XX:MaxRAMPercentage=50
USER 10001
WORKDIR /var/lib/pelorus
VOLUME /var/lib/pelorus
EXPOSE 8080
HEALTHCHECK --start-period=2m CMD ["curl", "--fail", "--silent", "http://127.0.0.1:8080/health/ready"]
ENTRYPOINT ["pelorus"]
CMD ["serve"]
