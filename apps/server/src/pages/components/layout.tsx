import type { UserDetails } from '@rolebook/directory';
import type { VNode } from 'preact';
import { rootLinks } from '../../home/root-links.js';
import type { AssetName } from '../assets.js';
import type { View } from '../page.js';
import { Icon } from './icon.js';
import { Link } from './link.js';
import { Messages } from './messages.js';
import { useScreen } from './screen.js';

const SECTIONS = [
  ['self', 'Home'],
  ['users', 'Users'],
  ['roles', 'Roles'],
  ['audit', 'Audit trail'],
  ['me', 'My account'],
] as const;

export function Layout({ view }: { view: View }): VNode {
  const { prefix, assetVersion, actor } = useScreen();
  const asset = (name: AssetName): string => `${prefix}/assets/${name}?v=${assetVersion}`;
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${view.title} · Rolebook`}</title>
        <link rel="icon" href={asset('icon.svg')} />
        <link rel="stylesheet" href={asset('base.css')} />
        <link rel="stylesheet" href={asset('components.css')} />
        <script type="module" src={asset('enhance.js')} />
      </head>
      <body class={actor ? 'signed-in' : 'signed-out'}>
        <a class="skip" href="#main">
          Skip to the content
        </a>
        <header class="site">
          <Link to="/" class="brand">
            <img src={asset('icon.svg')} alt="" width={28} height={28} />
            Rolebook
          </Link>
          {actor && <Navigation actor={actor} current={view.section} />}
        </header>
        <main id="main">
          <Messages />
          {view.content}
        </main>
      </body>
    </html>
  );
}

function Navigation({ actor, current }: { actor: UserDetails; current?: string }): VNode {
  const { prefix } = useScreen();
  const links = rootLinks(actor);
  return (
    <>
      <nav aria-label="Main">
        {SECTIONS.filter(([rel]) => links[rel]).map(([rel, label]) => (
          <Link key={rel} to={links[rel]} current={rel === current}>
            <Icon name={rel} />
            {label}
          </Link>
        ))}
      </nav>
      <div class="session">
        <span class="who">{actor.username}</span>
        {actor.credential.kind === 'session' && (
          <form method="post" action={`${prefix}/logout`}>
            <button class="small">Sign out</button>
          </form>
        )}
      </div>
    </>
  );
}
