import { Injectable } from '@nestjs/common';
import { type Application, holdEntryRole } from '@rolebook/applications';
import { explain, type UserDetails } from '@rolebook/directory';
import { Link, Slot, type View, withNext } from '@rolebook/web';
import { toChildArray } from 'preact';

/** What other features offer to someone who lacks a role for an application. */
@Injectable()
export class NoEntryOffers extends Slot<[application: Application, user: UserDetails]> {}

/** Says what someone lacks. `here` leads back to this attempt. */
export async function noEntryView(
  application: Application,
  user: UserDetails,
  here: string,
  offers: NoEntryOffers,
): Promise<View> {
  const role = holdEntryRole(user, application);
  const offered = role.allowed ? [] : toChildArray(await offers.render(application, user));
  const title = `You may not open ${application.title}`;
  const content = (
    <>
      <div class="card message">
        <h1>{title}</h1>
        <p>
          You are signed in as <strong>{user.username}</strong>.{' '}
          {role.allowed
            ? `${application.title} needs a second factor, and you have none yet.`
            : `${explain(role.reason)}${offered.length > 0 ? '' : ' Ask an admin for it.'}`}
        </p>
        <div class="buttons">
          {role.allowed && (
            <Link to={withNext('/login/enrol', { next: here })} class="button primary">
              Set up a second factor
            </Link>
          )}
          <Link to={withNext('/login', { next: here, prompt: 'login' })} class="button">
            Sign in as someone else
          </Link>
        </div>
      </div>
      <div class="offers">{offered}</div>
    </>
  );
  return { title, content };
}
