# Rolebook with MariaDB. Put MARIADB_PASSWORD into .env first; see docs/operations.md.
services:
  rolebook:
    build: .
    restart: unless-stopped
    stop_grace_period: 30s
    ports:
      - '127.0.0.1:8080:8080'
    env_file: .env
    environment:
      # These win over .env, whose values are meant for a run outside the container.
      HOST: 0.0.0.0
      PORT: '8080'
      DATABASE_URL: mysql://rolebook:${MARIADB_PASSWORD}@mariadb:3306/rolebook
      DATABASE_URL_FILE: ''
      # These may also come from the shell.
      ADMIN_USERNAME: ${ADMIN_USERNAME:-}
      ADMIN_PASSWORD: ${ADMIN_PASSWORD:-}
      PUBLIC_URL: ${PUBLIC_URL:-}
      # A proxy on the host arrives from the network's gateway, not from 127.0.0.1.
      TRUST_PROXY: ${TRUST_PROXY:-}${TRUST_PROXY:+,10.213.80.1}
    depends_on:
      mariadb:
        condition: service_healthy

  mariadb:
    image: mariadb:10.11
    restart: unless-stopped
    environment:
      MARIADB_DATABASE: rolebook
      MARIADB_USER: rolebook
      MARIADB_PASSWORD: ${MARIADB_PASSWORD:?Set MARIADB_PASSWORD in .env}
      MARIADB_RANDOM_ROOT_PASSWORD: 'yes'
    volumes:
      - mariadb:/var/lib/mysql
    healthcheck:
      test: ['CMD', 'healthcheck.sh', '--connect', '--innodb_initialized']
      interval: 5s
      retries: 20

networks:
  default:
    ipam:
      config:
        - subnet: 10.213.80.0/24
          gateway: 10.213.80.1

volumes:
  mariadb:
