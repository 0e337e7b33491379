import { Refusal } from '@rolebook/directory';
import { isCommonPassword } from '@rolebook/passwords';

/** A rule of the pages alone: programs written against the API set what they always could. */
export async function refuseCommonPassword(password: string | null | undefined): Promise<void> {
  if (password && (await isCommonPassword(password))) {
    throw Refusal.invalid('password', { code: 'common-password' });
  }
}
