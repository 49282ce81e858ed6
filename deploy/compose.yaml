# UNTESTED: this file has never been run. docs/install.md says how it is meant to be used.
name: mibgas

services:
  exchange:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      DATABASE_URL: postgres://mibgas:${POSTGRES_PASSWORD:?put it in deploy/.env}@database:5432/mibgas
      REDIS_URL: redis://broker:6379/0
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["data:/var/lib/mibgas"]
    depends_on:
      database: {condition: service_healthy}
      broker: {condition: service_started}
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      start_period: 2m
    init: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 20s
    restart: unless-stopped

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: mibgas
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put it in deploy/.env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=mibgas"]
      interval: 5s
    restart: unless-stopped

  broker:
    image: redis:7
    # Pending work is always in the database, so Redis keeps nothing.
    command: ["redis-server", "--save", ""]
    restart: unless-stopped

volumes:
  data:
  database:
