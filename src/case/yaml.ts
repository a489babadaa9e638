import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument } from 'yaml';
import type { Alias, Document, ErrorCode, ParsedNode, Scalar, YAMLError, YAMLMap } from 'yaml';
import type { KeyPath } from '../support/errors.js';
import { shorten, undecodable } from '../support/text.js';
import { maxDepth, placedError, tooDeep } from './values.js';
import { adviceToQuote, findSplitValue } from './yaml-commas.js';

/** A megabyte of stray brackets would take the parser ten seconds. */
const maxTokens = 100_000;
/** The library takes the square of their number to resolve aliases. */
const maxAliases = 10_000;
const maxAliasCount = 100_000;
const maxNameLength = 100;

/** Text that is copied from a web page or a document brings these, which YAML takes for letters. */
const ODD_SPACE = /(?<!\p{L})[\u00a0\u2000-\u200b\u202f]|[\u00a0\u2000-\u200b\u202f](?!\p{L})/u;
const oddSpace =
  'This line has a no-break space, or one like it. Type an ordinary space in its place.';
const notAName = 'A key must be a name. Check the brackets and colons.';

const ownWords: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'YAML does not allow tabs in indentation. Indent with spaces.',
  BLOCK_AS_IMPLICIT_KEY: `Two keys run together. Line up the keys of one map. ${adviceToQuote}`,
  MULTILINE_IMPLICIT_KEY: 'This is not "key: value". Put a colon and a space after the key.',
  MULTIPLE_DOCS: 'A second YAML document starts here. Keep each case in its own file.',
  NON_STRING_KEY: notAName,
  RESOURCE_EXHAUSTION: tooDeep,
};

/** A YAML text as plain data, which remembers the line of each key. */
export class YamlSource {
  data: unknown;
  private readonly lines = new LineCounter();
  private readonly offsets = new Map<string, number>();
  private readonly anchors = new Set<string>();
  private aliases = 0;

  /** `namePlace` gives the start of an error message, such as `sphere.yaml:12`. */
  constructor(
    private readonly text: string,
    private readonly namePlace: (line: number) => string,
  ) {
    this.checkLength();
    // A key is as it was typed, since a patch may be called 01 or null. The library's search for
    // duplicate keys takes quadratic time, so `checkMap` makes its own.
    const document = parseDocument(text, {
      schema: 'core',
      resolveKnownTags: false,
      stringKeys: true,
      uniqueKeys: false,
      prettyErrors: false,
      lineCounter: this.lines,
    });
    if (document.errors.length > 0) this.explain(document.errors[0]);
    this.offsets.set(identify([]), document.contents?.range[0] ?? 0);
    this.check(document.contents, []);
    this.data = this.dataOf(document);
  }

  /** Where a key is written or, if an alias brings it, where that is. */
  placeOf(key: KeyPath): string {
    const offset = this.offsetOf(key);
    return offset === undefined
      ? this.placeOf(key.slice(0, -1))
      : this.namePlace(this.lineAt(offset));
  }

  /** How far into the text a key is written, if it is. */
  offsetOf(key: KeyPath): number | undefined {
    return this.offsets.get(identify(key));
  }

  /** A fault at the very end belongs to the last line that has anything on it. */
  private lineAt(offset: number): number {
    return Math.max(1, this.lines.linePos(Math.min(offset, this.text.trimEnd().length)).line);
  }

  private refuse(offset: number, key: KeyPath, message: string): never {
    throw placedError(this.namePlace(this.lineAt(offset)), key, message);
  }

  private checkLength(): void {
    const tokens = new Lexer().lex(this.text);
    for (let count = 0; count < maxTokens; count++) if (tokens.next().done) return;
    const problem = `The YAML has more than ${maxTokens} tokens, the limit for a case.`;
    this.refuse(0, [], `${problem} Check that it is one, or shorten it.`);
  }

  private explain({ code, message, pos: [offset] }: YAMLError): never {
    const { lineStarts } = this.lines;
    const line = this.lineAt(offset);
    const start = lineStarts[line - 2] ?? 0;
    const odd = this.text.slice(start, lineStarts[line + 1]).search(ODD_SPACE);
    if (odd >= 0) this.refuse(start + odd, [], oddSpace);
    const advice = 'Check the indentation, brackets and quotes here and on the line before.';
    this.refuse(
      offset,
      [],
      ownWords[code] ?? `This is not valid YAML: ${shorten(message)}. ${advice}`,
    );
  }

  private dataOf(document: Document): unknown {
    try {
      return document.toJS({ maxAliasCount });
    } catch (error) {
      if (!(error instanceof ReferenceError || error instanceof RangeError)) throw error;
      return this.refuse(0, [], `Aliases repeat over ${maxAliasCount} values. Use fewer.`);
    }
  }

  /** Refuses what is valid YAML, but not what its writer meant. */
  private check(node: ParsedNode | null, key: KeyPath): void {
    if (node === null) return;
    const [offset] = node.range;
    if (key.length > maxDepth) this.refuse(offset, [], tooDeep);
    if (node.tag) this.refuse(offset, key, `YAML takes "!" for a tag. ${adviceToQuote}`);
    if (node.anchor) this.anchors.add(node.anchor);

    if (isAlias(node)) this.checkAlias(node, key);
    else if (isScalar(node)) this.checkScalar(node, key);
    else if (isMap(node)) this.checkMap(node, key);
    if (!isSeq(node)) return;
    const split = findSplitValue(node, this.text);
    if (split) this.refuse(node.items[split.index].range[0], key, split.message);
    node.items.forEach((item, index) => {
      this.offsets.set(identify([...key, index]), item.range[0]);
      this.check(item, [...key, index]);
    });
  }

  private checkAlias({ source, range: [offset] }: Alias.Parsed, key: KeyPath): void {
    const name = shorten(source);
    if (!this.anchors.has(source))
      this.refuse(offset, key, `The alias *${name} is unknown. Mark a value above with &${name}.`);
    if (++this.aliases > maxAliases)
      this.refuse(offset, [], `There are over ${maxAliases} aliases. Use fewer.`);
  }

  private checkScalar({ value, source, type, range: [offset] }: Scalar.Parsed, key: KeyPath): void {
    if (source.includes(undecodable)) {
      const message = `"${shorten(source)}" has bytes that are not Unicode. Save the file as UTF-8.`;
      this.refuse(offset, key, message);
    }
    if (type === 'PLAIN' && ODD_SPACE.test(source)) this.refuse(offset, [], oddSpace);
    if (typeof value === 'number' && !Number.isFinite(value))
      this.refuse(offset, key, `${shorten(source)} is not a finite number. Give one that is.`);
  }

  private checkMap(map: YAMLMap.Parsed, key: KeyPath): void {
    const split = findSplitValue(map, this.text);
    for (const [index, pair] of map.items.entries()) {
      const [offset] = pair.key.range;
      const entryKey = [...key, this.nameOf(pair.key, key)];
      if (index === split?.index) this.refuse(offset, entryKey, split.message);
      if (this.offsetOf(entryKey) !== undefined)
        this.refuse(offset, entryKey, 'This key appears twice. Merge the two, or remove one.');
      if (pair.value === null)
        this.refuse(offset, entryKey, 'This is not "key: value". Put a colon and a space between.');
      this.offsets.set(identify(entryKey), offset);
      this.check(pair.value, entryKey);
    }
  }

  private nameOf(node: ParsedNode, key: KeyPath): string {
    const [offset] = node.range;
    if (!isScalar(node) || node.source === '') this.refuse(offset, key, notAName);
    if (node.source.length > maxNameLength)
      this.refuse(offset, key, `A key has over ${maxNameLength} characters. Shorten it.`);
    if (node.source === '<<')
      this.refuse(
        offset,
        key,
        'Merge keys (<<) are not part of YAML 1.2. Repeat the keys, or use an alias for the whole value.',
      );
    this.checkScalar(node, key);
    return node.source;
  }
}

function identify(key: KeyPath): string {
  return JSON.stringify(key.map(String)).normalize();
}
