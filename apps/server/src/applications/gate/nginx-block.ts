import { GATE_PATH } from './gate-addresses.js';
import { EXAMPLE_UPSTREAM, type GateTarget } from './gate-target.js';

/** For nginx's `http` context. Several can stand side by side. */
export function nginxBlock(target: GateTarget): string {
  const { name, hostname, rolebook } = target;
  return `# A tunnel of any other kind could carry requests past the check.
map $http_upgrade $websocket_upgrade {
  ~*^websocket$ websocket;
}

map $websocket_upgrade $websocket_connection {
  websocket upgrade;
}

upstream rolebook-${name} {
  server ${rolebook};
  keepalive 16;
}

server {
  ${listen(target)}
  server_name ${hostname};

  # Room for Rolebook's headers: role names, cookies and return addresses.
  proxy_buffer_size 64k;
  proxy_buffers 4 64k;
  proxy_http_version 1.1;

  location / {
    # Where the application itself listens.
    proxy_pass http://${EXAMPLE_UPSTREAM};

    auth_request ${GATE_PATH}check;
    auth_request_set $rolebook_user $upstream_http_remote_user;
    auth_request_set $rolebook_id $upstream_http_remote_user_id;
    auth_request_set $rolebook_email $upstream_http_remote_email;
    auth_request_set $rolebook_name $upstream_http_remote_name;
    auth_request_set $rolebook_groups $upstream_http_remote_groups;
    auth_request_set $rolebook_cookie $upstream_http_cookie;
    auth_request_set $rolebook_auth $upstream_http_authorization;
    auth_request_set $rolebook_location $upstream_http_location;
    error_page 401 = @rolebook_401;
    error_page 403 = @rolebook_403;

    # Each of these replaces what the visitor sent, also when it is empty.
    proxy_set_header Remote-User $rolebook_user;
    proxy_set_header Remote-User-Id $rolebook_id;
    proxy_set_header Remote-Email $rolebook_email;
    proxy_set_header Remote-Name $rolebook_name;
    proxy_set_header Remote-Groups $rolebook_groups;
    proxy_set_header Cookie $rolebook_cookie;
    proxy_set_header Authorization $rolebook_auth;
    proxy_set_header Host $http_host;
    proxy_set_header X-Forwarded-For $remote_addr;
    proxy_set_header X-Forwarded-Host $http_host;
    proxy_set_header X-Forwarded-Proto $scheme;
    proxy_set_header X-Forwarded-Port "";
    proxy_set_header X-Forwarded-Prefix "";
    proxy_set_header Upgrade $websocket_upgrade;
    proxy_set_header Connection $websocket_connection;
  }

  location = ${GATE_PATH}check {
    internal;
    proxy_pass http://rolebook-${name}/auth/check?app=${name};
    client_max_body_size 0;
    proxy_pass_request_body off;
    proxy_pass_request_headers off;
    proxy_set_header Connection "";
    proxy_set_header Content-Length "";
    proxy_set_header Authorization $http_authorization;
    proxy_set_header Cookie $http_cookie;
    proxy_set_header Sec-Rolebook-Relay 1;
    proxy_set_header X-Forwarded-For $remote_addr;
    proxy_set_header X-Forwarded-Method $request_method;
    proxy_set_header X-Forwarded-Uri $request_uri;

    # These tell a page load from a script's request.
    proxy_set_header Accept $http_accept;
    proxy_set_header Origin $http_origin;
    proxy_set_header Referer $http_referer;
    proxy_set_header Sec-Fetch-Mode $http_sec_fetch_mode;
    proxy_set_header Sec-Fetch-Site $http_sec_fetch_site;
    proxy_set_header Sec-WebSocket-Key $http_sec_websocket_key;
    proxy_set_header X-Requested-With $http_x_requested_with;
  }

${[step(name, 'start'), step(name, 'callback'), refusal(401), refusal(403)].join('\n\n')}
}
`;
}

function listen({ hostname, port, isSecure }: GateTarget): string {
  if (!isSecure) return `listen ${port};`;
  return `listen ${port} ssl;
  ssl_certificate /etc/letsencrypt/live/${hostname}/fullchain.pem;
  ssl_certificate_key /etc/letsencrypt/live/${hostname}/privkey.pem;`;
}

function step(name: string, path: string): string {
  return `  location = ${GATE_PATH}${path} {
    proxy_pass http://rolebook-${name}/auth/apps/${name}/${path};
    proxy_set_header X-Forwarded-For $remote_addr;
  }`;
}

function refusal(status: number): string {
  return `  location @rolebook_${status} {
    if ($rolebook_location) {
      return 303 $rolebook_location;
    }
    return ${status};
  }`;
}
