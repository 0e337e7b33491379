import { randomInt } from 'node:crypto';
import type { SideTransaction, Transaction } from '@rolebook/database';
import { digestOf } from '@rolebook/passwords';
import { RecoveryCode } from './recovery-code.entity.js';

const COUNT = 10;
/** Leaves out letters and digits that look alike. A code of sixteen has 79 bits. */
const ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

/** The new codes, which are stored only as digests. */
export async function replaceRecoveryCodes(
  { manager }: Transaction,
  userId: number,
): Promise<string[]> {
  const group = (): string =>
    Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  const codes = Array.from({ length: COUNT }, () => Array.from({ length: 4 }, group).join('-'));
  await manager.delete(RecoveryCode, { userId });
  await manager.insert(
    RecoveryCode,
    codes.map((code) => ({ userId, codeHash: digestOfCode(code) })),
  );
  return codes;
}

export async function spendRecoveryCode(
  { manager }: SideTransaction,
  userId: number,
  code: string,
): Promise<boolean> {
  const { affected } = await manager.delete(RecoveryCode, { userId, codeHash: digestOfCode(code) });
  return affected === 1;
}

function digestOfCode(code: string): string {
  return digestOf(code.toLowerCase().replace(/[\s-]/g, ''));
}
