import { isAlias, isScalar, isSeq, visit } from 'yaml';
import type { Alias, ParsedNode, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import type { KeyPath } from '../support/errors.js';
import { shorten, undecodable } from '../support/text.js';
import { placedError } from './values.js';
import { findSplitValue } from './yaml-commas.js';
import { adviceToQuote, maxDepth, parseYaml, tooDeep } from './yaml-syntax.js';

/** A few lines of aliases to aliases can stand for billions of values. */
const maxAliasedLength = 100_000;
const maxNameLength = 100;

/** A YAML text as plain data, which remembers the line of each key. */
export class YamlSource {
  readonly data: unknown;
  private readonly text: string;
  private readonly namePlace: (line: number) => string;
  private readonly offsets = new Map<string, number>();
  private readonly aliasTargets = new Map<Alias, ParsedNode | undefined>();
  private aliasedLength = 0;

  /** `namePlace` gives the start of an error message, such as `sphere.yaml:12`. */
  constructor(text: string, namePlace: (line: number) => string) {
    this.text = text;
    this.namePlace = namePlace;
    const root = parseYaml(text, (offset, message) => this.refuse(offset, [], message));
    this.resolveAliases(root);
    this.offsets.set(identify([]), root?.range[0] ?? 0);
    this.data = this.read(root, []);
  }

  /** Where a key that exists in `data` is written. */
  placeOf(key: KeyPath): string {
    return this.placeAt(this.offsets.get(identify(key)) ?? 0);
  }

  /** How far into the text a key is written, if it is. */
  offsetOf(key: KeyPath): number | undefined {
    return this.offsets.get(identify(key));
  }

  private placeAt(offset: number): string {
    // A fault at the very end belongs to the last line that has anything on it.
    const end = Math.min(offset, this.text.trimEnd().length);
    return this.namePlace(this.text.slice(0, end).split('\n').length);
  }

  private refuse(offset: number, key: KeyPath, message: string): never {
    throw placedError(this.placeAt(offset), key, message);
  }

  /** In one pass; the library would search the document again for every alias. */
  private resolveAliases(root: ParsedNode | null): void {
    const anchors = new Map<string, ParsedNode>();
    visit(root, {
      Node: (_, node) => {
        if (isAlias(node)) this.aliasTargets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node as ParsedNode);
      },
    });
  }

  private read(node: ParsedNode | null, key: KeyPath): unknown {
    if (node === null) return null;
    const [offset] = node.range;
    if (key.length > maxDepth) this.refuse(offset, [], tooDeep);
    if (node.tag) this.refuse(offset, key, `YAML takes "!" for a tag. ${adviceToQuote}`);

    if (isAlias(node)) return this.readAlias(node, key);
    if (isScalar(node)) return this.readScalar(node, key);
    return isSeq(node) ? this.readList(node, key) : this.readMap(node, key);
  }

  private readAlias(alias: Alias.Parsed, key: KeyPath): unknown {
    const target = this.aliasTargets.get(alias);
    const [offset] = alias.range;
    if (!target) {
      const name = shorten(alias.source);
      this.refuse(offset, key, `The alias *${name} is unknown. Mark a value above with &${name}.`);
    }
    this.aliasedLength += target.range[1] - target.range[0];
    if (this.aliasedLength > maxAliasedLength) {
      this.refuse(offset, [], `Aliases repeat over ${maxAliasedLength} characters. Use fewer.`);
    }
    return this.read(target, key);
  }

  private readScalar({ value, source, range }: Scalar.Parsed, key: KeyPath): unknown {
    if (source.includes(undecodable)) {
      const message = `"${shorten(source)}" has bytes that are not Unicode. Save the file as UTF-8.`;
      this.refuse(range[0], key, message);
    }
    if (typeof value === 'number' && !Number.isFinite(value)) {
      this.refuse(range[0], key, `${shorten(source)} is not a finite number. Give one that is.`);
    }
    return value;
  }

  private readList(list: YAMLSeq.Parsed, key: KeyPath): unknown[] {
    const split = findSplitValue(list, this.text);
    if (split) this.refuse(list.items[split.index].range[0], key, split.message);

    return list.items.map((item, index) => {
      this.offsets.set(identify([...key, index]), item.range[0]);
      return this.read(item, [...key, index]);
    });
  }

  private readMap(map: YAMLMap.Parsed, key: KeyPath): Record<string, unknown> {
    const split = findSplitValue(map, this.text);
    const entries = new Map<string, unknown>();

    for (const [index, pair] of map.items.entries()) {
      const [offset] = pair.key.range;
      const name = this.readName(pair.key, key);
      const entryKey = [...key, name];
      if (index === split?.index) this.refuse(offset, entryKey, split.message);
      if (entries.has(name)) {
        this.refuse(offset, entryKey, 'This key appears twice. Merge the two, or remove one.');
      }
      if (pair.value === null) {
        this.refuse(offset, entryKey, 'This is not "key: value". Put a colon and a space between.');
      }
      this.offsets.set(identify(entryKey), offset);
      entries.set(name, this.read(pair.value, entryKey));
    }
    return Object.fromEntries(entries);
  }

  /** The key as it was typed: a patch may be called 01 or null. */
  private readName(node: ParsedNode, key: KeyPath): string {
    if (!isScalar(node) || node.source === '') {
      this.refuse(node.range[0], key, 'A key must be a name. Check the brackets and colons.');
    }
    if (node.source.length > maxNameLength) {
      this.refuse(node.range[0], key, `A key has over ${maxNameLength} characters. Shorten it.`);
    }
    this.readScalar(node, key);
    return node.source;
  }
}

function identify(key: KeyPath): string {
  return JSON.stringify(key.map(String));
}
