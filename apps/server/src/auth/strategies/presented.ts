import type { Request } from '@rolebook/web';

/** All that the strategies see of a request. */
export interface Presented {
  authorization?: string;
  cookie?: string;
  address: string;
}

export function presentedIn({ headers: { authorization, cookie }, ip }: Request): Presented {
  return { authorization, cookie, address: ip };
}
