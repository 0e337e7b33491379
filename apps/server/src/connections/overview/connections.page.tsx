import { Injectable } from '@nestjs/common';
import type { Action, Resource } from '@rolebook/hypermedia';
import {
  ActionForm,
  Card,
  Empty,
  Facts,
  Filtered,
  type FormPage,
  Heading,
  type Page,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { ROLE_SUGGESTIONS } from '../../users/role-refs/role-options.js';
import {
  ConnectionsAssembler,
  type ConnectionsDto,
  type LdapConnectionDto,
} from './connections.assembler.js';

@Injectable()
export class ConnectionsPage implements Page<Resource<ConnectionsDto>>, FormPage {
  constructor(private readonly assembler: ConnectionsAssembler) {}

  async load({ actor, base }: Visit): Promise<View> {
    return this.show(await this.assembler.toResource(actor, base));
  }

  show(connections: Resource<ConnectionsDto>): View {
    const { scimUrl, ldap } = connections.data;
    const actions = connections.actions();
    const content = (
      <>
        <Heading title="Connections" subtitle="For systems that feed this directory, or read it." />
        <Card title="SCIM">
          <p>Give Entra ID, Okta or authentik this address, and the token of a SCIM account.</p>
          <Values values={[['Address', scimUrl]]} />
          <ActionForm
            action={actions['connect-scim']}
            wording={{
              username: {
                label: 'Name of a new SCIM account',
                hint: 'It can add, change and remove users and groups.',
              },
            }}
            class="inline below"
          />
        </Card>
        <Card title="LDAP">
          {ldap ? (
            <Ldap ldap={ldap} action={actions['connect-ldap']} />
          ) : (
            <Empty>LDAP is off. Set LDAP_PORT or LDAPS_PORT, and restart Rolebook.</Empty>
          )}
        </Card>
        {ldap && (
          <Filtered
            filters={[
              {
                name: 'role',
                label: 'The LDAP filter for a role',
                type: 'search',
                suggestions: ROLE_SUGGESTIONS,
              },
            ]}
          >
            {ldap.roleFilter ? (
              <Values values={[['Filter', ldap.roleFilter]]} />
            ) : (
              <Empty>No role has this name.</Empty>
            )}
          </Filtered>
        )}
      </>
    );
    return { title: 'Connections', section: 'connections', address: '/connections', content };
  }
}

function Ldap({ ldap, action }: { ldap: LdapConnectionDto; action: Action | undefined }): VNode {
  const isPlain = (url: string): boolean => url.startsWith('ldap:');
  return (
    <>
      <p>
        An application searches as a bind account, whose password is its token. People bind as
        themselves.
      </p>
      <Values
        values={[
          ...ldap.urls.map((url): Value => [
            isPlain(url)
              ? `Address, ${ldap.startTls ? 'with StartTLS' : 'not encrypted'}`
              : 'Address, over TLS',
            url,
          ]),
          ['Base', ldap.baseDn],
          ['Users', ldap.peopleDn],
          ['Groups', ldap.groupsDn],
          ...ldap.bindDns.map((dn): Value => ['Bind account', dn]),
        ]}
      />
      <ActionForm
        action={action}
        wording={{
          username: {
            label: 'Name of a new bind account',
            hint: 'It can read all users and groups, and change nothing.',
          },
        }}
        class="inline below"
      />
    </>
  );
}

type Value = [label: string, value: string];

function Values({ values }: { values: Value[] }): VNode {
  return (
    <Facts facts={values.map(([label, value]) => [label, <code key={value}>{value}</code>])} />
  );
}
