import { Injectable } from '@nestjs/common';
import { type SignIn, SignInsService } from '@rolebook/credentials';
import { type Actor, policy, type Reason, type User } from '@rolebook/directory';
import { type Resource, withQuery } from '@rolebook/hypermedia';
import { Card, useText } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { UserCard } from '../../users/pages/user.page.js';
import { SignInTable } from './sign-in-table.js';
import { SignInAssembler, type SignInDto } from './sign-in.assembler.js';

const ROWS = 6;

/** What an admin can do about a client's failure. `uri` is the redirect URI that it sent. */
const ADVICE: Partial<Record<Reason['code'], (uri: ComponentChildren) => ComponentChildren>> = {
  'wrong-client-secret': () =>
    'The client secret that was sent is wrong. Copy the secret into the application again. If it is lost, replace it on this page.',
  'missing-client-secret': () =>
    'No client secret was sent. Enter the secret in the application. If it cannot keep one, make it public under Settings.',
  'unexpected-client-secret': () =>
    'A client secret was sent, but this application is public and has none. Remove the secret from its settings.',
  'unregistered-redirect-uri': (uri) => (
    <>
      The redirect URI {uri} was sent, which is not registered. Anyone can send one, so add it under
      Settings only if the address belongs to this application.
    </>
  ),
  'changed-redirect-uri': (uri) => (
    <>
      The redirect URI {uri} was sent with the code, but the sign-in began with another. Check the
      application's own address in its settings and its proxy.
    </>
  ),
};

/** The latest sign-ins, for the pages of users and applications. */
@Injectable()
export class SignInCards {
  constructor(
    private readonly signIns: SignInsService,
    private readonly assembler: SignInAssembler,
  ) {}

  @UserCard(80)
  async ofUser({ id }: User, actor: Actor): Promise<VNode | null> {
    if (!policy.readSignIns(actor, id).allowed) return null;
    const entries = await this.signIns.latest(actor, ROWS, 'user', id);
    return <SignInsCard about="user" id={id} entries={this.toResources(entries)} />;
  }

  async ofApplication(id: number, actor: Actor): Promise<VNode> {
    const entries = await this.signIns.latest(actor, ROWS, 'application', id);
    return (
      <SignInsCard about="application" id={id} entries={this.toResources(entries)}>
        <SetupAdvice entries={entries} />
      </SignInsCard>
    );
  }

  private toResources(entries: SignIn[]): Resource<SignInDto>[] {
    return entries.map((entry) => this.assembler.toResource(entry));
  }
}

interface CardProps {
  about: 'user' | 'application';
  id: number;
  entries: Resource<SignInDto>[];
  children?: ComponentChildren;
}

function SignInsCard({ about, id, entries, children }: CardProps): VNode {
  const t = useText();
  return (
    <Card title={t('Sign-ins')} more={[t('All sign-ins'), withQuery('/sign-ins', { [about]: id })]}>
      {children}
      <SignInTable entries={entries} without={about} />
    </Card>
  );
}

/** Explains the client's newest failure, unless someone has entered since. */
function SetupAdvice({ entries }: { entries: SignIn[] }): VNode | null {
  const newest = entries.find(({ outcome }) => outcome !== 'refused');
  const advise = newest?.reason && ADVICE[newest.reason];
  if (!advise) return null;
  return (
    <p class="notice warning" id="setup-advice">
      {advise(newest.redirectUri && <code>{newest.redirectUri}</code>)}
    </p>
  );
}
