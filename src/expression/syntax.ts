import { InputError } from '../support/errors.js';

/** A parsed expression. Columns count from 1. */
export type Syntax = Numeral | Name | Application;

export interface Numeral {
  kind: 'numeral';
  value: number;
  column: number;
}

export interface Name {
  kind: 'name';
  name: string;
  column: number;
}

/** A function or an operator with its operands: `a + b` applies `+` as `sin(a)` applies `sin`. */
export interface Application {
  kind: 'application';
  name: string;
  operands: Syntax[];
  column: number;
}

/** A fault at one place in an expression. */
export class ExpressionError extends InputError {
  constructor(column: number, problem: string, advice: string) {
    super(`${problem} at column ${column} of the expression. ${advice}`);
  }
}
