// Whether a user is enabled, from every column that has a say. One that says no is enough.
import type { Column } from './columns.js';

const YES = /^(?:true|yes|y|t|1|on)$/i;
const NO = /^(?:false|no|n|f|0|off)$/i;
const ENABLED =
  /^(?:enabled|active|provisioned|recovery|password[_ ](?:expired|reset)|pending user action)$/i;
const DISABLED =
  /^(?:disabled|inactive|suspended|deprovisioned|deactivated|staged|archived|blocked|banned|deleted|terminated|locked(?:[_ ]out)?)$/i;
const ACCOUNT_DISABLED_BIT = 2;

export function isStatus(column: Column): boolean {
  return column === 'enabled' || column === 'disabled' || column === 'accountControl';
}

export function saysDisabled(cell: unknown): boolean {
  return typeof cell === 'string' && DISABLED.test(cell.trim());
}

/** Undefined if the cell is no status. */
export function readEnabled(column: Column, cell: unknown): boolean | undefined {
  const text = typeof cell === 'object' ? '' : String(cell).trim();
  if (column === 'accountControl')
    return /^\d+$/.test(text) ? (Number(text) & ACCOUNT_DISABLED_BIT) === 0 : undefined;
  if (YES.test(text) || NO.test(text)) return YES.test(text) === (column === 'enabled');
  return ENABLED.test(text) || DISABLED.test(text) ? ENABLED.test(text) : undefined;
}
