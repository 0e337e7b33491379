import { Link, Tags } from '@rolebook/web';
import type { VNode } from 'preact';
import type { ApplicationDto, ApplicationLinkDto } from '../application.assembler.js';

export const APPLICATION_WORDING = {
  name: { hint: 'Lower-case letters, digits and hyphens. It cannot change.' },
  title: { hint: 'What people see. If empty, it is the name.' },
  url: { hint: 'Where people open it, such as https://wiki.example.com.' },
  roles: { hint: 'Holders of any one may enter. With none ticked, every enabled user may.' },
  redirectUris: {
    hint: 'For OpenID Connect only. One a line, exactly as the application sends it.',
  },
  postLogoutRedirectUris: { hint: 'Where it may send people once they have signed out.' },
  public: { hint: 'For a mobile or single-page app, which can keep no secret and uses PKCE.' },
  clientId: { hint: 'Only if the application has a fixed one. If empty, it is the name.' },
  clientSecret: { hint: 'Only to choose your own, of at least 32 characters. It is never shown.' },
};

export function ApplicationTiles({
  applications,
}: {
  applications: readonly ApplicationLinkDto[];
}): VNode {
  return (
    <ul class="tiles">
      {applications.map(({ name, title, url }) => (
        <li key={name}>
          <a href={url ?? undefined} class="card tile">
            <span class="initial" aria-hidden="true">
              {/[\p{L}\p{N}]\p{M}*/u.exec(title)?.[0]}
            </span>
            <strong>{title}</strong>
            <span class="hint">{url && new URL(url).host}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}

export function EntryRoles({ roles = [] }: ApplicationDto): VNode {
  if (roles.length === 0) return <>Every enabled user</>;
  return (
    <Tags>
      {roles.map(({ data, links }) => (
        <Link key={data.id} to={links.self} class="tag">
          {data.name}
        </Link>
      ))}
    </Tags>
  );
}
