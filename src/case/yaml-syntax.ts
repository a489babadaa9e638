import { Composer, Lexer, Parser } from 'yaml';
import type { CST, ErrorCode, ParsedNode, YAMLError } from 'yaml';
import { shorten } from '../support/text.js';

const maxTokens = 100_000;
export const maxDepth = 32;
export const tooDeep = `Values nest more than ${maxDepth} deep. Check the brackets and aliases.`;
export const adviceToQuote = 'Put an expression that contains "," or ":" or "!" in quotes.';

/** Throws the error for a fault at a character offset in the text. */
export type Refuse = (offset: number, message: string) => never;

const ownWords: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'YAML does not allow tabs in indentation. Indent with spaces.',
  BLOCK_AS_IMPLICIT_KEY: `Two keys run together. Line up the keys of one map. ${adviceToQuote}`,
  MULTILINE_IMPLICIT_KEY: 'This is not "key: value". Put a colon and a space after the key.',
};

/** The syntax tree of the one YAML document in `text`, or null if there is none. */
export function parseYaml(text: string, refuse: Refuse): ParsedNode | null {
  // The library's search for duplicate keys takes quadratic time, so the caller makes its own.
  const composer = new Composer({ schema: 'core', resolveKnownTags: false, uniqueKeys: false });
  const [document, second] = composer.compose(tokenise(text, refuse), true, text.length);

  const [error] = document.errors;
  if (error) refuse(error.pos[0], explain(error));
  if (second) {
    refuse(second.range[0], 'A second YAML document starts here. Keep each case in its own file.');
  }
  return document.contents;
}

/** Feeds the parser by hand, to stop before a runaway file exhausts the stack or our patience. */
function* tokenise(text: string, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser();
  let tokenCount = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > maxDepth) refuse(parser.offset, tooDeep);
    if (++tokenCount > maxTokens) {
      const problem = `The YAML has more than ${maxTokens} tokens, the limit for a case.`;
      refuse(parser.offset, `${problem} Check that it is one, or shorten it.`);
    }
  }
  yield* parser.end();
}

function explain({ code, message }: YAMLError): string {
  const advice = 'Check the indentation, brackets and quotes here and on the line before.';
  return ownWords[code] ?? `This is not valid YAML: ${shorten(message)}. ${advice}`;
}
