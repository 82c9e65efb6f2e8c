# Set POSTGRES_PASSWORD, of letters and digits, in .env. Then: docker compose up
services:
  inventrack:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    env_file: .env
    environment:
      DATABASE_URL: postgres://inventrack:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/inventrack
      HOST: 0.0.0.0
      PORT: 3000
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: inventrack
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U inventrack
      interval: 2s
      retries: 30

volumes:
  postgres:
