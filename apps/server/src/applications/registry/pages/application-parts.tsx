import { isOnlyService } from '@rolebook/applications';
import { Link, Tags, useScreen } from '@rolebook/web';
import type { VNode } from 'preact';
import type { ApplicationDto, ApplicationLinkDto } from '../application.assembler.js';

interface Tile extends ApplicationLinkDto {
  /** The path of its icon. */
  icon: string | undefined;
}

export function ApplicationTiles({ applications }: { applications: readonly Tile[] }): VNode {
  const { prefix } = useScreen();
  return (
    <ul class="tiles">
      {applications.map(({ name, title, url, icon }) => (
        <li key={name}>
          <a href={url ?? undefined} class="card tile">
            {icon ? (
              <img src={prefix + icon} alt="" />
            ) : (
              <span class="initial" aria-hidden="true">
                {/[\p{L}\p{N}]\p{M}*/u.exec(title)?.[0]}
              </span>
            )}
            <strong>{title}</strong>
            <span class="hint">{url && new URL(url).host}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}

export function EntryRoles({ roles = [], ...application }: ApplicationDto): VNode {
  if (isOnlyService(application)) return <>No one: it is a service</>;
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
