import { imagePath } from '@rolebook/appearance';
import type { UserDetails } from '@rolebook/directory';
import type { VNode } from 'preact';
import type { AssetName } from '../assets.js';
import type { View } from '../page.js';
import { useText } from './language.js';
import { Link } from './link.js';
import { Messages } from './messages.js';
import { useScreen } from './screen.js';

export function Layout({ view }: { view: View }): VNode {
  const { prefix, assetVersion, look, actor } = useScreen();
  const t = useText();

  const asset = (name: AssetName): string => `${prefix}/assets/${name}?v=${assetVersion}`;
  const logo = imagePath(look, 'site');
  const icon = logo ? prefix + logo : asset('icon.svg');
  return (
    <html lang={t.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${view.title} · ${look.name}`}</title>
        <link rel="icon" href={icon} />
        <link rel="stylesheet" href={asset('base.css')} />
        <link rel="stylesheet" href={asset('components.css')} />
        {look.accentColor && (
          <link
            rel="stylesheet"
            href={`${prefix}/appearance/accents/${look.accentColor.slice(1)}?v=${assetVersion}`}
          />
        )}
        <script type="module" src={asset('times.js')} />
        <script type="module" src={asset('pickers.js')} />
        <script type="module" src={asset('enhance.js')} />
      </head>
      <body class={actor ? 'signed-in' : 'signed-out'}>
        <a class="skip" href="#main">
          {t('Skip to the content')}
        </a>
        <header class="site">
          <Link to="/" class="brand">
            <img src={icon} alt="" height={28} />
            {look.name}
          </Link>
          {actor && <Menu actor={actor} current={view.section} />}
        </header>
        <main id="main">
          <Messages />
          {view.content}
        </main>
      </body>
    </html>
  );
}

function Menu({ actor, current }: { actor: UserDetails; current?: string }): VNode {
  const { prefix, sections } = useScreen();
  const t = useText();

  return (
    <>
      <nav aria-label={t('Main menu')}>
        {sections.map(({ rel, path, label, icon }) => {
          const { text, lang } = t.lookUp(label);
          return (
            <Link key={rel} to={path} current={rel === current} lang={lang}>
              <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
                <path d={icon} />
              </svg>
              {text}
            </Link>
          );
        })}
      </nav>
      <div class="session">
        <span class="who">{actor.username}</span>
        {actor.credential.kind === 'session' && (
          <form method="post" action={`${prefix}/logout`}>
            <button class="small">{t('Sign out')}</button>
          </form>
        )}
      </div>
    </>
  );
}
