# One computer, each role in a container of its own. See docs/deploying.md.
name: sorcerer-lab

x-settings: &settings
  SORCERER_DATABASE_URL: jdbc:postgresql://postgres:5432/sorcerer
  SORCERER_DATABASE_USER: sorcerer
  SORCERER_DATABASE_PASSWORD: ${SORCERER_DATABASE_PASSWORD:?set it in deploy/.env}
  SORCERER_TOKEN: ${SORCERER_TOKEN:?set it in deploy/.env}
  SORCERER_KAFKA: kafka:9092
  SORCERER_PUBLIC_URL: ${SORCERER_PUBLIC_URL:-http://localhost:8080}

x-role: &role
  image: sorcerer-lab:0.2.0
  environment: *settings
  restart: unless-stopped
  stop_grace_period: 30s
  mem_limit: 1g
  depends_on:
    postgres:
      condition: service_healthy
    kafka:
      condition: service_started

services:
  gateway:
    <<: *role
    command: [serve, --role=gateway]
    ports:
      - ${SORCERER_PUBLISH:-127.0.0.1:8080}:8080

  tokenizer:
    <<: *role
    command: [serve, --role=tokenizer]

  classroom:
    <<: *role
    command: [serve, --role=classroom]

  archiver:
    <<: *role
    command: [serve, --role=archiver]

  worker:
    <<: *role
    command: [serve, --role=worker]
    deploy:
      replicas: 2

  postgres:
    image: postgres:17
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: sorcerer
      POSTGRES_PASSWORD: ${SORCERER_DATABASE_PASSWORD:?set it in deploy/.env}
    healthcheck:
      test: [CMD, pg_isready, -h, localhost, -U, sorcerer]
      interval: 2s
      retries: 30
    restart: unless-stopped
    volumes:
      - postgres:/var/lib/postgresql/data

  # It has no password, and so no published port: only these containers reach it.
  kafka:
    image: apache/kafka:4.1.2
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    restart: unless-stopped
    volumes:
      - kafka:/var/lib/kafka/data

volumes:
  postgres:
  kafka:
