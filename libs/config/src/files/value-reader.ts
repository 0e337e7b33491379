import { fieldOf, type Reason } from '@rolebook/directory';
import {
  type Alias,
  isAlias,
  isMap,
  isSeq,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { ConfigRefused, type LineFault, mayBeQuoted } from './config-refused.js';
import { MAX_BYTES, MAX_DEPTH, MAX_MEBIBYTES, MAX_VALUES } from './limits.js';
import type { ParsedYaml } from './parse-yaml.js';
import { isRecord, type Path, Places } from './places.js';

/** In YAML, any other field is text as it was typed. So the users 007 and true keep their names. */
export const TYPED_FIELDS = new Set([
  'createUsers',
  'deviceFlow',
  'enabled',
  'id',
  'limitGroups',
  'list',
  'maxHours',
  'provisioned',
  'public',
  'requiresSecondFactor',
  'trustsSecondFactor',
  'value',
]);

const MAX_KEY_LENGTH = 200;
const KNOWN_TAG = /^tag:yaml\.org,2002:(?:str|seq|map)$/;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?$/i;

/** Turns YAML's nodes into plain data. The library's `toJS` searches the whole file for each alias. */
export class ValueReader {
  readonly places = new Places();
  private readonly faults = new Map<ParsedNode, LineFault>();
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly targets = new Map<Alias, ParsedNode | undefined>();
  private readonly anchored = new Set<ParsedNode>();
  private values = 0;
  private characters = 0;

  constructor(
    private readonly file: string,
    private readonly yaml: ParsedYaml,
    private readonly isJson: boolean,
  ) {}

  read(): unknown {
    const value = this.valueOf(this.yaml.document.contents, [], 0);
    if (this.faults.size > 0) throw new ConfigRefused(this.file, [...this.faults.values()]);
    return value;
  }

  private valueOf(node: ParsedNode | null, path: Path, depth: number): unknown {
    if (!node) return null;
    this.count(node, depth);
    if (isAlias(node)) {
      // A name can be given again, and an alias means the last one above it.
      if (!this.targets.has(node)) this.targets.set(node, this.anchors.get(node.source));
      const target = this.targets.get(node);
      return target
        ? this.valueOf(target, path, depth)
        : this.fault(node, path, { code: 'unknown-alias' });
    }
    if (node.anchor && !this.anchored.has(node)) {
      this.anchored.add(node);
      this.anchors.set(node.anchor, node);
    }
    if (node.tag && !KNOWN_TAG.test(node.tag)) return this.fault(node, path, { code: 'yaml-tag' });
    if (isMap(node)) return this.objectOf(node, path, depth + 1);
    if (!isSeq(node)) return this.scalarOf(node, path);
    const list = node.items.map((item, index) => this.valueOf(item, [...path, index], depth + 1));
    const lines = this.places.linesOf(list);
    for (const [index, item] of node.items.entries()) lines.set(index, this.lineOf(item));
    return list;
  }

  private objectOf({ items }: YAMLMap.Parsed, path: Path, depth: number): object {
    const object = {};
    const lines = this.places.linesOf(object);
    const set = (key: string, value: unknown, line: number): void => {
      // An assignment would drop `__proto__` in silence.
      Object.defineProperty(object, key, { value, enumerable: true, writable: true });
      lines.set(key, line);
    };
    const given = new Set<string>();
    for (const { key: keyNode, value } of items) {
      const key = 'value' in keyNode ? keyNode.value : undefined;
      if (typeof key !== 'string' || key.length > MAX_KEY_LENGTH || !value) {
        this.count(keyNode, depth);
        this.fault(keyNode, path, { code: 'not-key-and-value' });
        continue;
      }
      this.characters += key.length;
      if (given.has(key)) {
        if (mayBeQuoted(key)) this.fault(keyNode, [...path, key], { code: 'given-twice' });
        else this.fault(keyNode, path, { code: 'repeated-key' });
      }
      given.add(key);
      if (key !== '<<') {
        set(key, this.valueOf(value, [...path, key], depth), this.lineOf(keyNode));
        continue;
      }
      for (const source of [this.valueOf(value, path, depth)].flat()) {
        if (!isRecord(source)) this.fault(value, path, { code: 'invalid-merge' });
        else {
          for (const [name, line] of this.places.linesOf(source))
            if (!lines.has(name)) set(String(name), source[name], line);
        }
      }
    }
    return object;
  }

  private scalarOf({ source, type, tag }: Scalar.Parsed, path: Path): unknown {
    if (type !== 'PLAIN' || tag) return source;
    if (/^(?:|~|null|Null|NULL)$/.test(source)) return null;
    const field = path.findLast((step) => typeof step === 'string') ?? '';
    if (!this.isJson && !TYPED_FIELDS.has(field)) return source;
    if (/^(?:true|false)$/i.test(source)) return source.toLowerCase() === 'true';
    if (!NUMBER.test(source)) return source;
    const number = Number(source);
    const losesDigits = Math.abs(number) > Number.MAX_SAFE_INTEGER && String(number) !== source;
    return losesDigits && !this.isJson ? source : number;
  }

  /** These limits also stop aliases that multiply, or that stand inside their own anchor. */
  private count(node: ParsedNode, depth: number): void {
    if ('source' in node) this.characters += node.source.length;
    let reason: Reason;
    if (depth > MAX_DEPTH) reason = { code: 'config-too-deep', max: MAX_DEPTH };
    else if (++this.values > MAX_VALUES)
      reason = { code: 'config-too-many-values', max: MAX_VALUES };
    else if (this.characters > MAX_BYTES)
      reason = { code: 'aliases-too-large', mebibytes: MAX_MEBIBYTES };
    else return;
    throw ConfigRefused.at(this.file, this.lineOf(node), reason);
  }

  private fault(node: ParsedNode, path: Path, reason: Reason): null {
    const hidden = path.findIndex((step) => typeof step === 'string' && !mayBeQuoted(step));
    const field = fieldOf(hidden < 0 ? path : path.slice(0, hidden));
    if (!this.faults.has(node)) this.faults.set(node, { line: this.lineOf(node), field, reason });
    return null;
  }

  private lineOf(node: ParsedNode): number {
    return this.yaml.lineAt(node.range[0]);
  }
}
