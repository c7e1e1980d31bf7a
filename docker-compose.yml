# The three apps on PostgreSQL, Redis and Kafka. docs/installing.md says what to put in .env.
name: waypost

x-service: &service
  restart: unless-stopped
  logging:
    driver: local # This driver rotates its files.

x-app: &app
  <<: *service
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # This is longer than an app takes to finish its requests and clicks.
  stop_grace_period: 20s

x-health: &health
  interval: 5s
  timeout: 5s
  retries: 6
  start_period: 2m

# A setting without a value is passed on from .env, if it is there.
x-settings: &settings
  REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379
  WAYPOST_BASE_URL: ${WAYPOST_BASE_URL:-http://localhost:${WAYPOST_PORT:-8080}}
  WAYPOST_METRICS_PORT: '9470'
  WAYPOST_CLICK_BACKLOG:
  WAYPOST_CLICK_RETENTION_DAYS:
  WAYPOST_CLICK_STREAMS:
  WAYPOST_COUNTRY_HEADER:
  WAYPOST_EXTRA_SCHEMES:
  WAYPOST_LINK_CHECK_GAP_MS:
  WAYPOST_LINK_CHECK_SECONDS:
  WAYPOST_LOG_LEVEL:
  WAYPOST_ORIGIN_TIMEOUT_SECONDS:
  WAYPOST_OUTBOUND_ALLOW:

x-database: &database
  DATABASE_URL: postgres://waypost:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/waypost

services:
  command:
    <<: *app
    command: [start, command]
    environment:
      <<: [*settings, *database]
      WAYPOST_ADMIN_KEY: ${WAYPOST_ADMIN_KEY:?set it in .env}
      WAYPOST_TRUSTED_PROXIES: ${FRONT_PROXY:-}
    ports: ['${WAYPOST_HOST:-127.0.0.1}:${WAYPOST_API_PORT:-8081}:8081']
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      <<: *health
      test: [CMD, node, -e, 'http.get("http://127.0.0.1:8081/readyz", (r) => process.exit(+(r.statusCode !== 200)))']

  projector:
    <<: *app
    command: [start, projector]
    environment:
      <<: [*settings, *database]
      KAFKA_BROKERS: kafka:9092
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
      kafka: { condition: service_healthy }
    healthcheck:
      <<: *health
      test: [CMD, node, -e, 'http.get("http://127.0.0.1:9470/readyz", (r) => process.exit(+(r.statusCode !== 200)))']

  # It publishes no port, so any number can run. Visitors come through the balancer.
  redirect:
    <<: *app
    command: [start, redirect]
    environment:
      <<: *settings
      WAYPOST_REDIRECT_WORKERS: ${WAYPOST_REDIRECT_WORKERS:-1}
      # Docker may put the balancer in any private range. It drops the forwarding headers of untrusted clients.
      WAYPOST_TRUSTED_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,${FRONT_PROXY:-}
    depends_on:
      redis: { condition: service_healthy }
    healthcheck:
      <<: *health
      test: [CMD, node, -e, 'http.get("http://127.0.0.1:8080/-/readyz", (r) => process.exit(+(r.statusCode !== 200)))']

  balancer:
    <<: *service
    image: nginxinc/nginx-unprivileged:1.30-alpine
    cap_drop: [ALL]
    configs: [{ source: balancer, target: /etc/nginx/nginx.conf }]
    ports: ['${WAYPOST_HOST:-127.0.0.1}:${WAYPOST_PORT:-8080}:8000']
    depends_on:
      redirect: { condition: service_started }
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8000/-/readyz']

  postgres:
    <<: *service
    image: postgres:18
    # Statements and details quote stored values, which do not belong in a log.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: waypost
      POSTGRES_DB: waypost
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      # The built-in provider sorts the same in every image, so a newer C library cannot corrupt an index.
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale-provider=builtin --builtin-locale=C.UTF-8
    shm_size: 256m
    stop_grace_period: 1m
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      <<: *health
      # The check uses TCP, because the image's temporary set-up server already answers on the socket.
      test: [CMD, pg_isready, -q, -h, 127.0.0.1, -U, waypost]

  redis:
    <<: *service
    image: redis:8.2-alpine
    command:
      - redis-server
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
      - --appendonly
      - 'yes'
      - --save
      - ''
      - --maxmemory-policy
      - noeviction
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes: ['redis:/data']
    healthcheck:
      <<: *health
      test: [CMD-SHELL, 'redis-cli -p 6379 ping | grep -q PONG']

  kafka:
    <<: *service
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://0.0.0.0:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: '3'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: '3'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
    stop_grace_period: 1m
    volumes: ['kafka:/var/lib/kafka/data']
    healthcheck:
      <<: *health
      # Kafka's own tools would start a JVM for each check.
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/9092']

volumes:
  postgres:
  redis:
  kafka:

configs:
  balancer:
    content: |
      worker_processes auto;
      pid /tmp/nginx.pid;
      # Messages of a lower level would contain visitors' addresses, as an access log would.
      error_log stderr alert;
      events { worker_connections 8192; }
      http {
        access_log off;
        server_tokens off;
        client_body_temp_path /tmp/body;
        proxy_temp_path /tmp/proxy;
        fastcgi_temp_path /tmp/fastcgi;
        scgi_temp_path /tmp/scgi;
        uwsgi_temp_path /tmp/uwsgi;

        # Docker's DNS names every redirect container that runs.
        resolver 127.0.0.11 valid=5s ipv6=off;
        upstream redirects {
          zone redirects 256k;
          server redirect:8080 resolve;
          keepalive 64;
        }

        geo $$from_front { default 0; ${FRONT_PROXY:-0.0.0.0} 1; }
        map $$from_front $$visitor { 0 $$remote_addr; 1 $$proxy_add_x_forwarded_for; }
        map $$from_front $$visited_host { 0 ""; 1 $$http_x_forwarded_host; }
        map $$from_front $$visited_scheme { 0 ""; 1 $$http_x_forwarded_proto; }

        server {
          listen 0.0.0.0:8000;
          large_client_header_buffers 4 32k;
          client_max_body_size 0;
          location / {
            proxy_pass http://redirects;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
            proxy_set_header Host $$http_host;
            proxy_set_header X-Forwarded-For $$visitor;
            proxy_set_header X-Forwarded-Host $$visited_host;
            proxy_set_header X-Forwarded-Proto $$visited_scheme;
            proxy_redirect off;
            proxy_buffering off;
            proxy_request_buffering off;
            proxy_connect_timeout 2s;
            proxy_read_timeout 1h;
            # This fits the longest destination with the longest query appended.
            proxy_buffer_size 72k;
            proxy_buffers 4 72k;
          }
        }
      }
