import { type Actor, policy } from '@rolebook/directory';
import type { Links } from '@rolebook/hypermedia';
import { offer } from '../http/offer.js';

/** The links of the API's root, which are also the pages' navigation. */
export function rootLinks(actor: Actor): Links {
  return {
    self: '/',
    me: '/me',
    users: offer(policy.hold(actor, 'users:read'), () => '/users'),
    roles: offer(policy.hold(actor, 'roles:read'), () => '/roles'),
    audit: offer(policy.hold(actor, 'audit:read'), () => '/audit'),
  };
}
