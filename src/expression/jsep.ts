// Types for jsep's parser class, which the package exports but does not declare. Subclassing it
// leaves jsep's global settings alone for other code in the same process.
import * as jsep from 'jsep';

/** The nodes that jsep can make from the characters we allow. We add `column` to each token. */
export type Node = { column?: number } & (
  | { type: 'Literal'; value: number | boolean | null; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Node }
  | { type: 'BinaryExpression'; operator: string; left: Node; right: Node }
  | { type: 'ConditionalExpression'; test: Node; consequent: Node; alternate: Node }
  | { type: 'CallExpression'; callee: Node; arguments: Node[] }
  | { type: 'MemberExpression' | 'ThisExpression' }
);

export declare class Parser {
  constructor(text: string);
  readonly expr: string;
  readonly char: string;
  index: number;
  parse(): Node;
  gobbleSpaces(): void;
  gobbleToken(): Node | false;
  gobbleBinaryOp(): string | false;
  gobbleExpression(): Node | false;
  gobbleExpressions(closingCharacter?: number): Node[];
  gobbleArguments(): Node[];
  throwError(message: string): never;
}

export const { Jsep } = jsep as unknown as { Jsep: typeof Parser };
