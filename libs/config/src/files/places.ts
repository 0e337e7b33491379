export type Path = readonly (string | number)[];

export interface Place {
  line: number;
  /** As much of the field as the file has. */
  path: Path;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The line of each entry of the lists and objects that were read from one file. */
export class Places {
  private readonly lines = new Map<unknown, Map<string | number, number>>();

  /** The caller fills the map. */
  linesOf(container: object): Map<string | number, number> {
    const lines = this.lines.get(container) ?? new Map<string | number, number>();
    this.lines.set(container, lines);
    return lines;
  }

  /** A field that the file lacks has the line of the nearest one around it. */
  find(root: unknown, field: string): Place {
    const path: (string | number)[] = [];
    let [value, rest, line] = [root, `.${field}`, 1];
    for (let lines = this.lines.get(value); lines; lines = this.lines.get(value)) {
      const key = stepsIn(rest).find((step) => lines.has(step));
      if (key === undefined) break;
      path.push(key);
      line = lines.get(key) ?? line;
      rest = rest.slice(typeof key === 'number' ? `[${key}]`.length : key.length + 1);
      value = Reflect.get(value as object, key);
    }
    return { line, path };
  }
}

/** What the field's first step could be, longest first, since a key may have dots of its own. */
function stepsIn(field: string): (string | number)[] {
  const index = /^\[(\d+)\]/.exec(field)?.[1];
  if (index) return [Number(index)];
  const ends = [...field.matchAll(/(?!^)(?:[.[]|$)/g)].map((match) => match.index);
  return ends.toReversed().map((end) => field.slice(1, end));
}
