import { DEFAULT_LOOK, type Look } from '@rolebook/appearance';
import type { UserDetails } from '@rolebook/directory';
import type { Field } from '@rolebook/hypermedia';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Problem } from '../../http/problem.js';
import type { Request } from '../../http/request.js';
import type { Section } from '../navigation.js';
import type { Notice } from '../page.js';

export interface RefusedForm {
  problem: Problem;
  method: string;
  values?: URLSearchParams;
  fields?: readonly Field[];
  /** The version on which the form was filled in. */
  version?: string;
}

/** What any component may need to know about the request. */
export interface Screen {
  /** What the browser's URLs have in front of the API's paths. */
  prefix: string;
  assetVersion: string;
  look: Look;
  actor?: UserDetails;
  sections: readonly Section[];
  path: string;
  /** The page's own path, which after a refused form is not the request's. */
  address: string;
  query: Request['query'];
  notice?: Notice;
  refused?: RefusedForm;
}

export const ScreenContext = createContext<Screen>({
  prefix: '',
  assetVersion: '',
  look: DEFAULT_LOOK,
  sections: [],
  path: '/',
  address: '/',
  query: {},
});

export function useScreen(): Screen {
  return useContext(ScreenContext);
}

/** The query's parameters that have a value. */
export function useQuery(): Record<string, string> {
  const entries = Object.entries(useScreen().query);
  return Object.fromEntries(
    entries.flatMap(([name, value]) => (value ? [[name, String(value)]] : [])),
  );
}
