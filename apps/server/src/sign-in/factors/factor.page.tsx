import { Injectable } from '@nestjs/common';
import { FactorsService } from '@rolebook/credentials';
import type { Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  ActionForm,
  type AnyView,
  type FormPage,
  Heading,
  idOf,
  type Page,
  translated,
  type Visit,
} from '@rolebook/web';
import { UserPart } from '../../users/pages/user-part.js';
import { FactorAssembler, type FactorDto, factorsPath } from './factor.assembler.js';
import { FactorTable } from './factors.page.js';

/** One factor. Until it is confirmed, its owner sees how to set it up. */
@Injectable()
export class FactorPage implements Page<Resource<FactorDto>>, FormPage {
  constructor(
    private readonly factors: FactorsService,
    private readonly assembler: FactorAssembler,
    private readonly part: UserPart,
  ) {}

  show(_factor: Resource<FactorDto>, visit: Visit): Promise<AnyView> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<AnyView> {
    const { actor } = visit;
    const owned = await this.factors.get(actor, idOf(visit), idOf(visit, 'factorId'));
    const factor = this.assembler.toResource(owned, actor);
    const setup = await this.factors.setupOf(actor, owned);
    if (!setup) {
      return this.part.view(
        translatable('A second factor'),
        <div class="card">
          <FactorTable factors={[factor]} />
        </div>,
        visit,
      );
    }
    const qrCode = await drawQrCode(setup.uri);
    return translated((t) => {
      const title = t('Set up your authenticator app');
      const content = (
        <>
          <Heading title={title} parent={[t('Second factors'), factorsPath(actor.id)]} />
          <div class="card setup">
            <p>{t('Scan this with the app, then type the code that it shows.')}</p>
            <svg
              class="qr"
              viewBox={`0 0 ${qrCode.size} ${qrCode.size}`}
              role="img"
              aria-label={t('A QR code with the key')}
            >
              <path d={qrCode.path} />
            </svg>
            <p class="hint">
              {t.rich('If you cannot scan it, <a>open it on this device</a> or type this key:', {
                a: (words) => <a href={setup.uri}>{words}</a>,
              })}
            </p>
            <p class="secret">
              <code id="key">{setup.secret.replace(/.{4}(?=.)/g, '$& ')}</code>
            </p>
            <ActionForm
              action={factor.actions().confirm}
              wording={{ code: { autocomplete: 'one-time-code' } }}
              class="below inline"
            />
          </div>
        </>
      );
      return { title, section: 'me', content };
    });
  }
}

async function drawQrCode(text: string): Promise<{ path: string; size: number }> {
  const { encode } = await import('uqr');
  const { data, size } = encode(text, { border: 4 });
  const squares = data.flatMap((row, y) =>
    row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')),
  );
  return { path: squares.join(''), size };
}
