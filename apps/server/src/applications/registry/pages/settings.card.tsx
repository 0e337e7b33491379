import {
  type Application,
  type EntryCounts,
  isOnlyService,
  type Product,
} from '@rolebook/applications';
import { type Action, type Field, withOverrides } from '@rolebook/hypermedia';
import { Card, Link, useScreen, withPreview } from '@rolebook/web';
import type { VNode } from 'preact';
import { ApplicationForm } from './application-form.js';

/** These come last in the form, next to the warning about USER. */
const ENTRY_FIELDS = ['requiresSecondFactor', 'roles'];

interface Props {
  application: Application;
  update: Action;
  version: string | undefined;
  products: Product[];
  apis: string[];
  /** The service user's. A form sends text, which is read as a name. */
  username: string | undefined;
  userRole: EntryCounts;
}

/** Shows the settings that suit the application or have a value. Saving leaves the others alone. */
export function SettingsCard(props: Props): VNode {
  const { application, update, version, products, apis, username, userRole } = props;
  const { path, refused } = useScreen();
  const allPath = `${update.target}/settings`;
  const showsAll = path === allPath;
  const sent = refused?.values;
  const overrides: Record<string, Partial<Field>> = {
    product: { options: products.map(({ name }) => name) },
    apis: { options: apis },
    serviceUser: { value: username ?? null },
  };
  const usual = usualFields(application, apis.length > 0);
  const fields = withOverrides(update.fields, ({ name }) => overrides[name])
    .filter((field) => showsAll || usual[field.name] || hasValue(field) || sent?.has(field.name))
    .toSorted((a, b) => ENTRY_FIELDS.indexOf(a.name) - ENTRY_FIELDS.indexOf(b.name));
  return (
    <Card title="Settings">
      <ApplicationForm
        id="settings"
        action={withPreview({ ...update, fields })}
        version={version}
        exampleUrl={products.find(({ name }) => name === application.product)?.exampleUrl}
        userRole={userRole}
      />
      {fields.length < update.fields.length && (
        <p class="footer">
          <Link to={`${allPath}#settings`}>Show all settings</Link>
        </p>
      )}
    </Card>
  );
}

function usualFields(application: Application, hasApis: boolean): Record<string, boolean> {
  const { audience, serviceUser, deviceFlow, redirectUris } = application;
  const isClient = redirectUris.length > 0 || deviceFlow;
  const isSite = !isClient && !audience && !serviceUser;
  const isWebClient = isClient && !deviceFlow;
  const isForPeople = !isOnlyService(application);
  return {
    title: true,
    url: isForPeople && !deviceFlow,
    product: isSite || isWebClient,
    redirectUris: isSite || isClient,
    postLogoutRedirectUris: isWebClient,
    backchannelLogoutUri: isWebClient,
    public: isClient,
    clientSecret: isClient && !application.public,
    limitGroups: isForPeople,
    apis: serviceUser !== null || (isClient && hasApis),
    deviceFlow: application.public,
    requiresSecondFactor: isForPeople,
    roles: isForPeople,
  };
}

function hasValue({ value }: Field): boolean {
  return [value].flat().some(Boolean);
}
