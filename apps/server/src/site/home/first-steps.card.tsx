import { Injectable } from '@nestjs/common';
import { ApplicationCatalog } from '@rolebook/applications';
import { DAY_MS, parse, type UserDetails, userQuery, UsersService } from '@rolebook/directory';
import { Settings } from '@rolebook/settings';
import { Card, Link, type Visit } from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { QuickImportForm } from '../../users/bulk/import-form.js';
import { SetupWarnings } from './setup-warnings.js';

/** An installation is established this long after its second user was added. */
const NEW_DAYS = 14;

interface Step {
  title: string;
  path: string;
  isDone: boolean;
  advice: ComponentChildren;
}

/** What an admin has yet to set up, and what is set up wrongly. Like all admin pages, it is English. */
@Injectable()
export class FirstStepsCard {
  constructor(
    private readonly users: UsersService,
    private readonly applications: ApplicationCatalog,
    private readonly settings: Settings,
    private readonly warnings: SetupWarnings,
  ) {}

  async render(visit: Visit): Promise<VNode | null> {
    const { actor } = visit;
    if (!actor.authorities.isAdmin) return null;
    const { items } = await this.users.list(actor, parse(userQuery, { size: 2 }));
    const second = items[1];
    const isEstablished = second !== undefined && second.createdAt < Date.now() - NEW_DAYS * DAY_MS;
    const steps = isEstablished ? [] : await this.stepsOf(actor, second !== undefined);
    const hasOpenSteps = steps.some(({ isDone }) => !isDone);
    const warnings = this.warnings.about(visit, isEstablished);
    if (!hasOpenSteps && warnings.length === 0) return null;
    return (
      <div>
        {warnings.map((warning) => (
          <p key={warning} class="notice warning setup-warning">
            {warning}
          </p>
        ))}
        {hasOpenSteps && <Steps steps={steps} />}
      </div>
    );
  }

  private async stepsOf(actor: UserDetails, hasPeople: boolean): Promise<Step[]> {
    return [
      {
        title: 'Secure your account',
        path: `/users/${actor.id}/factors`,
        isDone: actor.hasSecondFactor,
        advice: 'Add a passkey or an authenticator app, so that your password alone is not enough.',
      },
      {
        title: 'Bring in people',
        path: '/users/import',
        isDone: hasPeople,
        advice: (
          <>
            Import a spreadsheet or another system's export, or{' '}
            <Link to="/users/add">add one person</Link>. A spreadsheet needs a column named username
            or email.
            <QuickImportForm />
          </>
        ),
      },
      {
        title: 'Add an application',
        path: '/applications/add',
        isDone: (await this.applications.all()).length > 0,
        advice: 'People then sign in to it through Rolebook.',
      },
      {
        title: 'Set up mail',
        path: '/outbox',
        isDone: this.settings.mail !== undefined,
        advice: (
          <>
            Set <code>SMTP_URL</code> and <code>MAIL_FROM</code>, restart Rolebook, and send a test
            from the outbox. Until then, you pass on invitations and password resets as links.
          </>
        ),
      },
    ];
  }
}

function Steps({ steps }: { steps: Step[] }): VNode {
  return (
    <Card title="First steps">
      <ol class="steps">
        {steps.map(({ title, path, isDone, advice }) => (
          <li key={path}>
            <Link to={path}>
              <strong>{title}</strong>
            </Link>{' '}
            {isDone ? <span class="badge success">✓ Done</span> : <div class="hint">{advice}</div>}
          </li>
        ))}
      </ol>
      <p class="hint">
        This list goes away when all is done, or {NEW_DAYS} days after you bring in people.
      </p>
    </Card>
  );
}
