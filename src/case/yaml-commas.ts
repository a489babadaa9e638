// Between brackets YAML splits at every comma, even that of 0,001 or max(x, 1). The pieces are
// valid YAML, so unless they are caught here they give a puzzling error or a wrong case.
import { isScalar, isSeq } from 'yaml';
import type { ParsedNode, YAMLMap, YAMLSeq } from 'yaml';
import { shorten } from '../support/text.js';

export const adviceToQuote = 'Put an expression that contains "," or ":" or "!" in quotes.';

interface Split {
  /** The entry that holds the first piece. */
  index: number;
  message: string;
}

/** The first value in a bracketed map or list that a comma seems to have cut in two. */
export function findSplitValue(
  collection: YAMLMap.Parsed | YAMLSeq.Parsed,
  text: string,
): Split | undefined {
  if (!collection.flow) return undefined;
  const values = isSeq(collection) ? collection.items : collection.items.map((pair) => pair.value);
  const starts = isSeq(collection) ? collection.items : collection.items.map((pair) => pair.key);
  const spacesAfterCommas = starts.slice(1).some((node) => text[node.range[0] - 1] !== ',');

  for (let index = 0; index + 1 < values.length; index++) {
    const before = unquotedText(values[index]);
    const after = unquotedText(starts[index + 1]);
    if (before.split('(').length > before.split(')').length) {
      return { index, message: `The comma after ${shorten(before)} ends it. ${adviceToQuote}` };
    }

    const touching = text.startsWith(`${before},${after}`, values[index]?.range[0]);
    if (!touching || !/^[-+]?\d+,\d+(e[-+]?\d+)?$/i.test(`${before},${after}`)) continue;
    const advice = `Write ${shorten(`${before}.${after}`)} with a point`;
    const problem = `${shorten(`${before},${after}`)} looks like a number with a decimal comma.`;
    if (!isSeq(collection)) return { index, message: `${problem} ${advice}.` };
    // [1,2] is two numbers, but [0,5, 1] and [0,05] are in doubt.
    if (spacesAfterCommas || /^0\d/.test(after)) {
      return { index, message: `${problem} ${advice}, or put a space between two numbers.` };
    }
  }
  return undefined;
}

function unquotedText(node: ParsedNode | null): string {
  return isScalar(node) && node.type === 'PLAIN' ? node.source : '';
}
