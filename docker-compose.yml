# Needs POSTGRES_PASSWORD (letters and digits, since it goes into a URL) and OBLIGO_ADMIN_KEY, set or in a .env file.
x-obligo: &obligo
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy

x-database: &database
  DATABASE_URL: postgresql://obligo:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres:5432/obligo

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: obligo
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, obligo]
      interval: 2s
      retries: 30

  server:
    <<: *obligo
    command: [serve]
    environment:
      <<: *database
      OBLIGO_ADMIN_KEY: ${OBLIGO_ADMIN_KEY:?Set OBLIGO_ADMIN_KEY}
      OBLIGO_EXAMPLES: ${OBLIGO_EXAMPLES:-true}
    ports:
      - 127.0.0.1:4000:4000
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *obligo
    command: [worker]
    environment: *database

volumes:
  postgres:
