import { Injectable } from '@nestjs/common';
import { type Application, ApplicationsService, enter, UserClaims } from '@rolebook/applications';
import { type Actor, Authorities, type User, UserReader } from '@rolebook/directory';
import {
  Card,
  CopyableBlock,
  Empty,
  type FormPage,
  Heading,
  idOf,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { PreviewForm } from './claims.card.js';

/** What an application would be told about a user. */
@Injectable()
export class PreviewPage implements FormPage {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly users: UserReader,
    private readonly claims: UserClaims,
  ) {}

  async load(visit: Visit): Promise<View> {
    const application = await this.applications.get(visit.actor, idOf(visit));
    const name = String(visit.query.user ?? '').trim();
    const user = name ? await this.users.byTypedName(name, 'user') : undefined;
    const title = 'Preview of claims';
    const content = (
      <>
        <Heading title={title} parent={[application.title, `/applications/${application.id}`]} />
        <div class="card">
          <PreviewForm application={application} />
          {name && !user && <Empty>No user has that username or email.</Empty>}
        </div>
        {user && (await this.preview(user, application, visit.actor))}
      </>
    );
    return { title, section: 'applications', content };
  }

  private async preview(user: User, application: Application, viewer: Actor): Promise<VNode> {
    const subject = { ...user, authorities: Authorities.of(user.grants) };
    const { standard, extra } = await this.claims.of(subject, application);
    const mayEnter = user.enabled && enter({ ...viewer, ...subject }, application).allowed;
    return (
      <>
        {!mayEnter && (
          <p class="notice warning">
            {user.username} may not enter now, so the application gets none of this.
          </p>
        )}
        <Card title="Extra claims, whatever the scope">
          <CopyableBlock
            id="extra"
            label="the extra claims"
            text={JSON.stringify(extra, null, 2)}
          />
        </Card>
        <Card title="Standard claims, each with its scope">
          <CopyableBlock
            id="standard"
            label="the standard claims"
            text={JSON.stringify(standard, null, 2)}
          />
        </Card>
      </>
    );
  }
}
