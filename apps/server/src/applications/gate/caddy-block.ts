import { GATE_PATH } from './gate-addresses.js';
import { EXAMPLE_UPSTREAM, type GateTarget } from './gate-target.js';

/**
 * `Cookie` and `Authorization` are copied under other names first: of an empty header, some
 * versions of Caddy send an empty one, and others keep the visitor's.
 */
export function caddyBlock(target: GateTarget): string {
  const { name, origin, rolebook } = target;
  return `${origin} {
${step(target, 'start')}
${step(target, 'callback')}
	handle {
		route {
			request_header -Remote-*
			request_header -Remote_*
			request_header -Remote.*
			request_header -Rolebook-*
			request_header -X-Forwarded-Port
			request_header -X-Forwarded-Prefix
			@no_websocket not header_regexp Upgrade (?i)^websocket$
			request_header @no_websocket -Upgrade
			@websocket header_regexp Upgrade (?i)^websocket$
			request_header @websocket Upgrade websocket

			# This sets X-Forwarded-Method and X-Forwarded-Uri itself.
			forward_auth ${rolebook} {
				uri /auth/check?app=${name}&redirect=true
				header_up Sec-Rolebook-Relay 1
				copy_headers Remote-User Remote-User-Id Remote-Email Remote-Name Remote-Groups
				copy_headers Cookie>Rolebook-Cookie Authorization>Rolebook-Authorization
			}

			# The application gets its own credentials, and none of Rolebook's.
			request_header -Cookie
			request_header -Authorization
			@cookie header_regexp Rolebook-Cookie .
			request_header @cookie Cookie {header.Rolebook-Cookie}
			@authorization header_regexp Rolebook-Authorization .
			request_header @authorization Authorization {header.Rolebook-Authorization}
			request_header -Rolebook-*

			# Where the application itself listens.
			reverse_proxy ${EXAMPLE_UPSTREAM}
		}
	}
}
`;
}

function step({ name, rolebook }: GateTarget, path: string): string {
  return `	handle ${GATE_PATH}${path} {
		rewrite * /auth/apps/${name}/${path}
		reverse_proxy ${rolebook}
	}`;
}
