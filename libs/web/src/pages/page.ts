import type { Type } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { type Actor, policy, type UserDetails } from '@rolebook/directory';
import type { Representable } from '@rolebook/hypermedia';
import { ENGLISH, type Translate } from '@rolebook/languages';
import type { ComponentChildren } from 'preact';
import type { Request } from '../http/request.js';

export interface Visit {
  actor: UserDetails;
  /** The URL of the API's root, as the visitor sees it. */
  base: string;
  params: Request['params'];
  query: Request['query'];
  request: Request;
}

export interface View {
  title: string;
  /** The link of the API's root to mark in the navigation. */
  section?: string;
  /** The page's path, if it has both filters and forms. */
  address?: string;
  content: ComponentChildren;
  /**
   * The page's forms lead on to another site by redirects, which its Content-Security-Policy must
   * allow.
   */
  leavesSite?: boolean;
}

/** A view for ordinary people. Any other view is English, and so is all that surrounds it. */
export interface TranslatedView {
  write(t: Translate): View;
  reader?: Reader;
}

export type AnyView = View | TranslatedView;

export type Reader = Pick<UserDetails, 'language'>;

/**
 *     return translated((t) => ({ title: t('Requests'), content: <p>{t('None yet.')}</p> }));
 *
 * Name the `reader` if the page knows who they are although no one is signed in.
 */
export function translated(write: (t: Translate) => View, reader?: Reader): TranslatedView {
  return { write, reader };
}

/** For a page that ordinary people only read, and on which admins manage things. */
export function translatedUnlessAdmin(actor: Actor, write: (t: Translate) => View): AnyView {
  return policy.beAdmin(actor).allowed ? write(ENGLISH) : translated(write);
}

/** Shows what a GET route returns. */
export interface Page<Subject = Representable> {
  show(subject: Subject, visit: Visit): AnyView | Promise<AnyView>;
}

/** Holds forms, and so must be able to show itself again when one of them is refused. */
export interface FormPage {
  load(visit: Visit): AnyView | Promise<AnyView>;
}

export interface Notice {
  /** English, and translated when it is shown if it is marked `translatable`. */
  text: string;
  /** Set if the text is not English, but translated already. */
  isTranslated?: boolean;
  aboutSecret?: string;
  secret?: string;
  /** For the sign-in form to start with. A URL would put it into logs. */
  username?: string;
}

export interface Outcome {
  /** The message on the next page. Leave it out if that page says it all. */
  notice?: string;
  /** In place of that, for one that depends on the result. */
  noticeOf?(result: Representable): string;
  /** A page to answer with at once, for a result that cannot be read again. */
  viewOf?(result: Representable): View | undefined;
  /** A value to show once, with the notice. */
  secretIn?(result: Representable): string | undefined;
  /** Follows the notice if there is such a value. */
  aboutSecret?: string;
  /** Where to go after a success. By default, to the resource that the route returns. */
  next?(visit: Visit): string | undefined;
}

export const ShownAs = Reflector.createDecorator<Type<Page>>();
export const Submission = Reflector.createDecorator<Outcome & { page: Type<FormPage> }>();

/** Says which page has the form for a route, and what a browser sees after a success. */
export function FormOn(page: Type<FormPage>, outcome: Outcome): MethodDecorator {
  return Submission({ page, ...outcome });
}
