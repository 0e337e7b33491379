// Whether a user is enabled, from every column that has a say. One that says no is enough.
import type { Column } from './columns.js';

const YES = /^(?:true|yes|y|t|1|on)$/i;
const NO = /^(?:false|no|n|f|0|off)$/i;
const ENABLED =
  /^(?:enabled|active|provisioned|recovery|password[_ ](?:expired|reset)|pending user action)$/i;
const DISABLED =
  /^(?:disabled|inactive|suspended|deprovisioned|deactivated|staged|archived|blocked|banned|deleted|terminated|locked(?:[_ ]out)?)$/i;
const ACCOUNT_DISABLED_BIT = 2;
/** Active Directory counts time in steps of 100 nanoseconds since 1601. A spreadsheet rounds the count. */
const FILE_TIME = /^(?:0|\d{18,19}|\d[.,]\d+e\+1[78])$/i;
const FILE_TIME_START = Date.UTC(1601, 0, 1);
const FILE_TIME_STEPS_PER_MS = 10_000;
const FILE_TIME_NEVER = 9e18;

export function isStatus(column: Column): boolean {
  return ['enabled', 'disabled', 'accountControl', 'accountExpires'].includes(column);
}

export function saysDisabled(cell: unknown): boolean {
  return typeof cell === 'string' && DISABLED.test(cell.trim());
}

/** Undefined if the cell is no status. */
export function readEnabled(column: Column, cell: unknown): boolean | undefined {
  const text = textOf(cell);
  if (column === 'accountControl')
    return /^\d+$/.test(text) ? (Number(text) & ACCOUNT_DISABLED_BIT) === 0 : undefined;
  if (column === 'accountExpires') {
    const end = readAccountEnd(text);
    return end === undefined ? undefined : end > Date.now();
  }
  if (YES.test(text) || NO.test(text)) return YES.test(text) === (column === 'enabled');
  return ENABLED.test(text) || DISABLED.test(text) ? ENABLED.test(text) : undefined;
}

/** Infinity for an account that never expires. Undefined if the cell is no such time. */
export function readAccountEnd(cell: unknown): number | undefined {
  const text = textOf(cell);
  if (!FILE_TIME.test(text)) return undefined;
  const steps = Number(text.replace(',', '.'));
  return steps === 0 || steps > FILE_TIME_NEVER
    ? Infinity
    : FILE_TIME_START + steps / FILE_TIME_STEPS_PER_MS;
}

export function isYesOrNo(cell: unknown): boolean {
  return /^(?:true|false|yes|no)$/i.test(textOf(cell));
}

function textOf(cell: unknown): string {
  return typeof cell === 'object' ? '' : String(cell).trim();
}
