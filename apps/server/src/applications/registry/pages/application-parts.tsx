import { Link, Tags } from '@rolebook/web';
import type { VNode } from 'preact';
import type { ApplicationDto, ApplicationLinkDto } from '../application.assembler.js';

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
