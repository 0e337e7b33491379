import type { Application } from '@rolebook/applications';
import { Card, Link, useText } from '@rolebook/web';
import type { VNode } from 'preact';
import { offerPath } from '../../applications/offer-path.js';

/** Each leads to the page on which to ask for a role that opens it. */
export function AskableApplications({ applications }: { applications: Application[] }): VNode {
  const t = useText();
  return (
    <Card title={t('Applications that you can ask for')}>
      <div class="buttons">
        {applications.map((application) => (
          <Link key={application.name} to={offerPath(application)} class="button">
            {application.title}
          </Link>
        ))}
      </div>
    </Card>
  );
}
