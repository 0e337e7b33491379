import { Injectable } from '@nestjs/common';
import { policy } from '@rolebook/directory';
import { Collection, type Resource } from '@rolebook/hypermedia';
import type { Translate } from '@rolebook/languages';
import {
  type AnyView,
  type Filter,
  Filtered,
  Heading,
  type Page,
  Pager,
  translated,
  type Visit,
} from '@rolebook/web';
import { outcomeLabels, SignInTable } from './sign-in-table.js';
import type { SignInDto } from './sign-in.assembler.js';

type SignIns = Collection<SignInDto> | Resource<SignInDto>;

@Injectable()
export class SignInsPage implements Page<SignIns> {
  show(signIns: SignIns, { actor }: Visit): AnyView {
    const seesAll = policy.readSignIns(actor, null).allowed;
    const without = seesAll ? undefined : 'user';
    return translated((t) => {
      const title = t('Sign-ins');
      const content =
        signIns instanceof Collection ? (
          <>
            <Heading title={title} subtitle={t('Newest first. Repeats in one hour share a row.')} />
            <Filtered filters={filtersFor(seesAll, t)}>
              <SignInTable entries={signIns.items} without={without} />
              <Pager collection={signIns} />
            </Filtered>
          </>
        ) : (
          <>
            <Heading title={title} parent={[t('All sign-ins'), '/sign-ins']} />
            <div class="card">
              <SignInTable entries={[signIns]} without={without} />
            </div>
          </>
        );
      return { title, section: seesAll ? 'sign-ins' : 'me', content };
    });
  }
}

function filtersFor(seesAll: boolean, t: Translate): Filter[] {
  const outcomes = Object.entries({ '': t('Any outcome'), ...outcomeLabels(t) });
  return [
    ...(seesAll ? [{ name: 'user', label: t('Who'), suggestions: '/users' }] : []),
    { name: 'application', label: t('Application') },
    { name: 'outcome', label: t('Outcome'), options: outcomes },
    { name: 'since', label: t('From'), type: 'date' },
    { name: 'until', label: t('To'), type: 'day-end' },
  ];
}
