export const PAGED_RESULTS = '1.2.840.113556.1.4.319';
export const MANAGE_DSA_IT = '2.16.840.1.113730.3.4.2';

export const START_TLS = '1.3.6.1.4.1.1466.20037';
export const WHO_AM_I = '1.3.6.1.4.1.4203.1.11.3';
export const MODIFY_PASSWORD = '1.3.6.1.4.1.4203.1.11.1';
export const NOTICE_OF_DISCONNECTION = '1.3.6.1.4.1.1466.20036';

export const ALL_OPERATIONAL_ATTRIBUTES = '1.3.6.1.4.1.4203.1.5.1';
export const ABSOLUTE_FILTERS = '1.3.6.1.4.1.4203.1.5.3';

/** Active Directory's rule for nested groups. */
export const IN_CHAIN = '1.2.840.113556.1.4.1941';
