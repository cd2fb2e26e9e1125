# Put POSTGRES_PASSWORD and ADIT_ADMIN_KEY in a file .env beside this one, with any other settings; see docs/operations.md.
name: adit

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: adit
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, to a long random text}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, as the Postgres that sets a new database up answers only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=adit]
      interval: 2s
      retries: 30

  server:
    build: .
    restart: unless-stopped
    init: true
    depends_on:
      postgres:
        condition: service_healthy
    env_file: .env
    environment:
      ADIT_HOST: 0.0.0.0
      # The password stands apart, so that it may hold signs that a URL can't.
      DATABASE_URL: postgresql://adit@postgres:5432/adit
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env, to a long random text}
      ADIT_ADMIN_KEY: ${ADIT_ADMIN_KEY:?set it in .env, to a long random text}
    ports:
      - 127.0.0.1:${ADIT_PORT:-4000}:${ADIT_PORT:-4000}
    volumes:
      - data:/data

volumes:
  postgres:
  data:
