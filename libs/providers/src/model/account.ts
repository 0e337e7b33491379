/** What a provider says of the person who has signed in there. */
export interface Account {
  /** Up to 255 characters, and never empty. */
  subject: string;
  /** The main email, verified or not. It is only shown. */
  email?: string;
  /** The emails that the provider has proved to be theirs, the main one first. */
  verifiedEmails: string[];
  /** Their name at GitHub, if they are in the provider's `organization`. */
  memberName?: string;
  firstName?: string;
  lastName?: string;
  /** Undefined if the provider did not say, which is not the same as none. */
  groups?: string[];
  /** When they last proved who they are, if the provider says so and can ask them again. */
  signedInAt?: number;
  /** All that the provider said, without any token, for a test sign-in to show. */
  claims: Record<string, unknown>;
}
