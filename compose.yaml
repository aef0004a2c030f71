# A cluster on one machine. Make the secrets first: see docs/operations.md.
name: topk

x-node: &node
  image: topk
  restart: unless-stopped
  stop_grace_period: 40s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

x-cluster: &cluster
  TOPK_SEEDS: coordinator:2552
  TOPK_TLS_CERT: /run/secrets/tls.crt
  TOPK_TLS_KEY: /run/secrets/tls.key
  TOPK_TLS_CA: /run/secrets/ca.crt

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: topk
      POSTGRES_PASSWORD_FILE: /run/secrets/database-password
    secrets: [database-password]
    volumes: [data:/var/lib/postgresql/data]

  coordinator:
    <<: *node
    build: .
    entrypoint: [sh, -c]
    command:
      - >-
        TOPK_TOKEN=$$(cat /run/secrets/token) PGPASSWORD=$$(cat /run/secrets/database-password)
        exec topk coordinator --store postgres://topk@postgres/topk
        --listen 0.0.0.0:2552 --advertise coordinator --http 0.0.0.0:8080
    environment: *cluster
    secrets: [tls.crt, tls.key, ca.crt, token, database-password]
    ports: ["127.0.0.1:8080:8080"]

  worker:
    <<: *node
    command: [worker]
    environment: *cluster
    secrets: [tls.crt, tls.key, ca.crt]
    depends_on: [coordinator]

volumes:
  data:

secrets:
  ca.crt: {file: secrets/ca.crt}
  tls.crt: {file: secrets/tls.crt}
  tls.key: {file: secrets/tls.key}
  token: {file: secrets/token}
  database-password: {file: secrets/database-password}
