# In an unpacked release, with POSTGRES_PASSWORD set to letters and digits:
#   docker compose run --rm pelorus token create admin --role admin
#   docker compose up --detach
name: pelorus

services:
  pelorus:
    image: pelorus:0.1.0
    build: {context: ../.., dockerfile: deploy/docker/Dockerfile}
    init: true
    restart: unless-stopped
    stop_grace_period: 1m
    environment:
      PELORUS_DB: jdbc:postgresql://postgis/pelorus?user=pelorus&password=${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
      PELORUS_KAFKA: kafka:9092
    # Open it to the network only behind TLS.
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      postgis: {condition: service_healthy}
      kafka: {condition: service_healthy}

  postgis:
    image: postgis/postgis:15-3.4
    restart: unless-stopped
    shm_size: 1g
    command: [postgres, -c, shared_buffers=1GB, -c, work_mem=32MB, -c, max_wal_size=4GB, -c, max_locks_per_transaction=1024]
    environment:
      POSTGRES_USER: pelorus
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: ["postgis:/var/lib/postgresql/data"]
    # Hides the image's own setup, whose schemas would be in the way of a restore.
    tmpfs: [/docker-entrypoint-initdb.d]
    # By TCP, which the image opens only once it has set itself up.
    healthcheck: {test: [CMD, pg_isready, --host, 127.0.0.1, --username, pelorus], interval: 5s, retries: 30}

  kafka:
    image: apache/kafka:4.1.1
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # With no replica, only the disk can make an acknowledged record outlive a power cut.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "localhost:9092"]
      interval: 10s
      retries: 30

volumes:
  postgis:
  kafka:
