import { type Filter, OPERATORS, type Path } from './filter.js';
import { quoted, ScimError, type ScimType } from './scim-error.js';

export const FILTER_LIMITS = { length: 8192, comparisons: 100, depth: 16 };

/** A bracket, a quoted string, a word, or a quote that is never closed. */
const TOKEN = /[()[\]]|"(?:[^"\\]|\\.)*"|[^\s()[\]"]+|"/gs;
const WORD = /^[^()[\]"]/;
const ATTRIBUTE = /^[a-z$][\w$:.-]*$/i;

export function parseFilter(text: string): Filter {
  const parser = new Parser(text, 'invalidFilter');
  return parser.whole(parser.anyOf(0));
}

export function parsePath(text: string): Path {
  const parser = new Parser(text, 'invalidPath');
  return parser.whole(parser.path(0));
}

/** RFC 7644, sections 3.4.2.2 and 3.5.2, by recursive descent. It never goes back. */
class Parser {
  private readonly tokens: RegExpExecArray[];
  private position = 0;
  private comparisons = 0;

  constructor(
    private readonly text: string,
    private readonly errorType: ScimType,
  ) {
    if (text.length > FILTER_LIMITS.length)
      throw this.error(`is longer than ${FILTER_LIMITS.length} characters`);
    this.tokens = [...text.matchAll(TOKEN)];
  }

  whole<T>(parsed: T): T {
    if (this.next !== '') throw this.expected('its end');
    return parsed;
  }

  anyOf(depth: number): Filter {
    if (depth > FILTER_LIMITS.depth) throw this.error(`is nested over ${FILTER_LIMITS.depth} deep`);
    return this.joined('or', () => this.joined('and', () => this.term(depth)));
  }

  path(depth: number): Path {
    const attribute = this.name();
    if (!this.accept('[')) return { attribute };
    const filter = this.closedBy(']', depth);
    if (!this.next.startsWith('.')) return { attribute, filter };
    return { attribute, filter, subAttribute: this.name(1) };
  }

  private joined(kind: 'and' | 'or', parse: () => Filter): Filter {
    const first = parse();
    const filters = [first];
    while (this.accept(kind)) filters.push(parse());
    return filters.length === 1 ? first : { kind, filters };
  }

  private term(depth: number): Filter {
    if (this.accept('(')) return this.closedBy(')', depth);
    if (this.accept('not')) {
      if (!this.accept('(')) throw this.expected('(');
      return { kind: 'not', filter: this.closedBy(')', depth) };
    }
    const { attribute, filter, subAttribute } = this.path(depth);
    if (!filter) return this.comparison(attribute);
    // Entra ID goes on after the bracket: emails[type eq "work"].value eq "ann@example.com".
    const inner: Filter = subAttribute
      ? { kind: 'and', filters: [filter, this.comparison(subAttribute)] }
      : filter;
    return { kind: 'some', attribute, filter: inner };
  }

  private closedBy(bracket: string, depth: number): Filter {
    const filter = this.anyOf(depth + 1);
    if (!this.accept(bracket)) throw this.expected(bracket);
    return filter;
  }

  private comparison(attribute: string): Filter {
    if (++this.comparisons > FILTER_LIMITS.comparisons)
      throw this.error(`has over ${FILTER_LIMITS.comparisons} comparisons`);
    if (this.accept('pr')) return { kind: 'present', attribute };
    const isNegated = this.accept('ne');
    const operator = isNegated ? 'eq' : OPERATORS.find((name) => this.accept(name));
    if (!operator) throw this.expected('an operator');
    const value = this.value();
    if (value === null && operator !== 'eq')
      throw this.error('compares with null by other than eq or ne');
    const filter: Filter =
      value === null
        ? { kind: 'present', attribute }
        : { kind: 'compare', attribute, operator, value };
    return isNegated === (value === null) ? filter : { kind: 'not', filter };
  }

  private value(): string | null {
    if (this.next.startsWith('"')) return this.string();
    // authentik leaves its values unquoted, spaces and all.
    const start = this.offset;
    while (WORD.test(this.next) && !/^(?:and|or)$/i.test(this.next)) this.position++;
    const bare = this.text.slice(start, this.offset).trim();
    if (bare === '') throw this.expected('a value');
    return bare === 'null' ? null : bare;
  }

  private string(): string {
    try {
      const value: string = JSON.parse(this.next);
      this.position++;
      return value.toWellFormed();
    } catch {
      throw this.expected('a string as in JSON');
    }
  }

  private name(skipped = 0): string {
    const name = this.next.slice(skipped);
    if (!ATTRIBUTE.test(name)) throw this.expected('an attribute');
    this.position++;
    return name;
  }

  private accept(token: string): boolean {
    const isThere = this.next.toLowerCase() === token;
    if (isThere) this.position++;
    return isThere;
  }

  private get next(): string {
    return this.tokens[this.position]?.[0] ?? '';
  }

  private get offset(): number {
    return this.tokens[this.position]?.index ?? this.text.length;
  }

  private expected(what: string): ScimError {
    return this.error(`needs ${what} at character ${this.offset + 1}`);
  }

  private error(problem: string): ScimError {
    const subject = this.errorType === 'invalidPath' ? 'path' : 'filter';
    return new ScimError(this.errorType, `The ${subject} ${quoted(this.text)} ${problem}.`);
  }
}
