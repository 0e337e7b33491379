import { Injectable } from '@nestjs/common';
import { returnPathOf } from '@rolebook/web';

type Finder = (next: string) => Promise<string | undefined>;

/** Tells the title of the other site that a sign-in will lead on to, if it will. */
@Injectable()
export class LoginDestinations {
  private readonly finders: Finder[] = [];

  add(finder: Finder): void {
    this.finders.push(finder);
  }

  async titleOf(next: unknown): Promise<string | undefined> {
    const titles = await Promise.all(this.finders.map((find) => find(returnPathOf(next))));
    return titles.find((title) => title !== undefined);
  }
}
