import { Refusal, type User } from '@rolebook/directory';
import type { Match, Provider, Trial } from '@rolebook/providers';
import { Card, Facts, Heading, listed, type View } from '@rolebook/web';
import type { VNode } from 'preact';

/** The result of an admin's test sign-in. */
export function trialView(provider: Provider, { account, outcome }: Trial): View {
  const { subject, verifiedEmails, groups, claims } = account;
  const content = (
    <>
      <Heading
        title="Test sign-in"
        subtitle="The provider answered. Nothing was changed, and no one was signed in."
        parent={[provider.title, `/providers/${provider.id}`]}
      />
      <Card title="What Rolebook would do">
        {outcome instanceof Refusal ? (
          <p class="notice danger">It would refuse them, and say: {outcome.message}</p>
        ) : (
          <Outcome provider={provider} match={outcome} />
        )}
      </Card>
      <Card title="What Rolebook understood">
        <Facts
          facts={[
            ['Subject', subject],
            ['Verified emails', listed(verifiedEmails) || 'None'],
            [
              'Groups',
              groups ? listed(groups, 200) || 'None' : 'Not sent, so no role would follow them',
            ],
          ]}
        />
      </Card>
      <Card title="Claims">
        <div class="blocks">
          <pre>{JSON.stringify(claims, null, 2)}</pre>
        </div>
      </Card>
    </>
  );
  return { title: 'Test sign-in', section: 'providers', content };
}

function Outcome({ provider, match }: { provider: Provider; match: Match }): VNode {
  const { identity, before, after } = match;
  const step = identity ? 'Sign in' : before ? 'Link the account to' : 'Create the user';
  const factor = provider.trustsSecondFactor
    ? 'Not asked for, since the provider is trusted for it'
    : after.hasSecondFactor && 'Asked for next';
  return (
    <Facts
      facts={[
        [step, after.username],
        ['Grant', listed(onlyOf(after, before))],
        ['Revoke', before && listed(onlyOf(before, after))],
        ['Second factor', factor],
      ]}
    />
  );
}

/** The roles that `user` has for good, and `other` has not. */
function onlyOf(user: User, other?: User): string[] {
  const others = permanentRoles(other);
  return permanentRoles(user).filter((name) => !others.includes(name));
}

function permanentRoles(user?: User): string[] {
  return user?.grants.flatMap(({ role, expiresAt }) => (expiresAt === null ? role.name : [])) ?? [];
}
