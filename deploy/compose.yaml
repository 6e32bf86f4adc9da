# docs/deploy.md says how to use this file.
name: logrobot
services:
  logrobot:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    environment:
      - LOGROBOT_PASSWORD  # taken from the shell that runs docker compose
      - LOGROBOT_LANG=ru
    volumes:
      - home:/data
    healthcheck:
      test: ["CMD", "logrobot", "health"]
      interval: 2m
      timeout: 1m
      start_period: 10m
    stop_grace_period: 20s
    mem_limit: 1g
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
volumes:
  home:
