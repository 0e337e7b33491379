/** RFC 4511, appendix A. */
export const RESULTS = {
  success: 0,
  operationsError: 1,
  protocolError: 2,
  timeLimitExceeded: 3,
  sizeLimitExceeded: 4,
  compareFalse: 5,
  compareTrue: 6,
  authMethodNotSupported: 7,
  adminLimitExceeded: 11,
  unavailableCriticalExtension: 12,
  noSuchAttribute: 16,
  undefinedAttributeType: 17,
  invalidAttributeSyntax: 21,
  noSuchObject: 32,
  invalidDNSyntax: 34,
  invalidCredentials: 49,
  insufficientAccessRights: 50,
  busy: 51,
  unavailable: 52,
  unwillingToPerform: 53,
  other: 80,
} as const;

export interface Result {
  code: keyof typeof RESULTS;
  message?: string;
  /** For `noSuchObject`: the nearest entry that there is. */
  matchedDn?: string;
}

export const SUCCESS: Result = { code: 'success' };

export class LdapError extends Error implements Result {
  constructor(
    readonly code: Result['code'],
    message: string,
    readonly matchedDn?: string,
  ) {
    super(message);
  }
}
