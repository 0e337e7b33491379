import type { WaitingDevice } from '@rolebook/applications';
import { formatIso, type UserDetails } from '@rolebook/directory';
import { type Action, fieldsOf, withOverrides } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { ActionForm, type AnyView, Facts, Time, translated } from '@rolebook/web';
import { z } from 'zod';
import { DEVICE_PATH } from '../oidc/oidc-paths.js';

export const codeForm = z.strictObject({
  user_code: z
    .string()
    .min(1)
    .max(100)
    .meta({ title: translatable('Code') }),
});

function sending(userCode: string | undefined, title: string, target: string): Action {
  const type = target === DEVICE_PATH ? 'text' : 'hidden';
  return {
    title,
    method: 'POST',
    target,
    fields: withOverrides(fieldsOf(codeForm), () => ({ type, value: userCode })),
  };
}

/** A link may bring the code along. That only fills it in. */
export function enterCodeView(userCode?: string): AnyView {
  return translated((t) => {
    const title = t('Sign in on a device');
    const content = (
      <div class="card login narrow">
        <h1>{title}</h1>
        <ActionForm
          action={sending(userCode, translatable('Continue'), DEVICE_PATH)}
          wording={{
            user_code: {
              autofocus: true,
              hint: t('The code that your device or your terminal shows.'),
            },
          }}
          class="single"
        />
      </div>
    );
    return { title, content };
  });
}

export function confirmView(
  { application, apis, code, userCode, payload }: WaitingDevice,
  { username }: UserDetails,
): AnyView {
  return translated((t) => {
    const title = t('Allow {application} to act as you?', { application: application.title });
    const content = (
      <div class="card login narrow">
        <h1>{title}</h1>
        <p class="notice warning">
          {t(
            'Allow it only if you started this yourself, just now. If someone sent you this code or link, deny it: they would get your access.',
          )}
        </p>
        <Facts
          facts={[
            [t('Username'), username],
            [t('Code'), <code>{userCode}</code>],
            [t('IP address of the device'), code.address],
            [t('Stays signed in until'), <Time iso={formatIso(payload.exp * 1000)} />],
            [t('It may also use'), apis.map((api) => api.title).join(', ')],
          ]}
        />
        <div class="footer buttons">
          <ActionForm action={sending(userCode, translatable('Allow'), `${DEVICE_PATH}/allow`)} />
          <ActionForm action={sending(userCode, translatable('Deny'), `${DEVICE_PATH}/deny`)}>
            <button>{t('Deny')}</button>
          </ActionForm>
        </div>
      </div>
    );
    return { title, content };
  });
}
