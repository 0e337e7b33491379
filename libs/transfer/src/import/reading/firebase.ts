import { type JsonVendor, listOf, unverifiable } from './json-vendor.js';

export const FIREBASE: JsonVendor = {
  name: 'Firebase',
  marks: ['localId'],
  // Its scrypt needs a key of the project's, which no export holds.
  flatten: (user) => ({
    ...user,
    ...(user.salt !== undefined && { passwordHash: unverifiable('firebase-scrypt') }),
  }),
  fallbackUsername: ({ phoneNumber, providerUserInfo, localId }) =>
    phoneNumber ?? (listOf(providerUserInfo).length > 0 ? localId : undefined),
};
