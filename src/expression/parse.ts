import { InputError } from '../support/errors.js';
import { Jsep, type Node } from './jsep.js';
import { ExpressionError, type Syntax } from './syntax.js';
import { operators } from './vocabulary.js';

// Together these keep parsing and evaluation far from the end of the call stack.
const maxLength = 2000;
const maxDepth = 50;

const foreignCharacter = /[^\w\s.,()+\-*/^<>=!&|?:]/u;
const orderings = new Set(['<', '<=', '>', '>=']);
const whatIsAllowed =
  'Use + - * / ^ < <= > >= == != && || ! ?: with round brackets, names and numbers without units.';

/** Checks an expression's grammar; its names are looked up when it is compiled. */
export function parse(text: string): Syntax {
  if (text.length > maxLength) {
    throw new InputError(
      `The expression has ${text.length} characters and the limit is ${maxLength}. ` +
        'Write a series as sum(n, first, last, term).',
    );
  }
  const foreign = foreignCharacter.exec(text);
  if (foreign) {
    throw new ExpressionError(foreign.index + 1, `Unexpected "${foreign[0]}"`, whatIsAllowed);
  }
  // Formulas pasted from documents bring no-break spaces, which jsep would take for letters.
  return toSyntax(new MathsParser(text.replace(/\s/g, ' ')).parse());
}

/** jsep reads JavaScript; these overrides make it read mathematics. */
class MathsParser extends Jsep {
  private depth = 0;

  /** A power is part of its token, so that -x^2 is -(x^2) and 2^3^2 is 2^(3^2). */
  override gobbleToken(): Node | false {
    this.gobbleSpaces();
    const column = this.index + 1;
    if (++this.depth > maxDepth) {
      throw new ExpressionError(column, `More than ${maxDepth} levels of nesting`, 'Simplify it.');
    }
    const base = super.gobbleToken();
    if (base) base.column ??= column;
    const token = base && this.gobblePower(base);
    this.depth--;
    return token;
  }

  private gobblePower(base: Node): Node {
    this.gobbleSpaces();
    const sign = ['^', '**'].find((spelling) => this.expr.startsWith(spelling, this.index));
    if (!sign) return base;
    this.index += sign.length;
    const exponent = this.gobbleToken() || this.throwError(`Expected a value after ${sign}`);
    return { type: 'BinaryExpression', operator: '^', left: base, right: exponent };
  }

  /** Exactly one: jsep would take "2 x" and "0,5" for lists of two. */
  override gobbleExpressions(closingCharacter?: number): Node[] {
    const expression = this.gobbleExpression() || this.throwError('Expected a value');
    const closed = closingCharacter !== undefined && this.char === ')';
    if (this.char === '' || closed) return [expression];

    const advice =
      this.char === ','
        ? 'Write decimals with a point, as in 0.5.'
        : 'Check the brackets, write a product as 2*x and equality as ==, and leave out units.';
    throw new ExpressionError(this.index + 1, `Unexpected "${this.char}"`, advice);
  }

  /** Commas must part them: jsep would take "max(2 x)" for max(2, x). */
  override gobbleArguments(): Node[] {
    const operands: Node[] = [];
    this.gobbleSpaces();
    while (this.char !== ')') {
      if (this.char === '') this.throwError('Expected )');
      if (operands.length > 0) {
        if (this.char !== ',') this.throwError('Expected comma');
        this.index++;
      }
      operands.push(this.gobbleExpression() || this.throwError('Expected a value'));
    }
    this.index++;
    return operands;
  }

  /** Only ours: jsep also knows JavaScript's bitwise and strict operators. */
  override gobbleBinaryOp(): string | false {
    const operator = super.gobbleBinaryOp();
    if (!operator || operators.has(operator)) return operator;
    const column = this.index - operator.length + 1;
    throw new ExpressionError(column, `Unknown operator "${operator}"`, whatIsAllowed);
  }

  override throwError(message: string): never {
    const column = this.index + 1;
    if (message.startsWith('Variable names cannot start with a number')) {
      const advice = 'Write a product as 2*x, and leave out units.';
      throw new ExpressionError(column, 'A letter follows a number', advice);
    }
    throw new ExpressionError(column, message, 'Check the brackets and operators there.');
  }
}

/** Keeps the part of JavaScript's grammar that is mathematics, and refuses the rest. */
function toSyntax(node: Node): Syntax {
  const column = startOf(node);
  const apply = (name: string, ...nodes: Node[]): Syntax => {
    const operands = nodes.map(toSyntax);
    return { kind: 'application', name, operands, column };
  };

  switch (node.type) {
    case 'Literal':
      if (typeof node.value !== 'number') return { kind: 'name', name: node.raw, column };
      return { kind: 'numeral', value: node.value, column };
    case 'Identifier':
      return { kind: 'name', name: node.name, column };
    case 'UnaryExpression':
      if (node.operator === '+') return toSyntax(node.argument);
      return apply(`unary ${node.operator}`, node.argument);
    case 'BinaryExpression':
      if (isOrdering(node) && isOrdering(node.left)) {
        const advice = 'Write a < x < b as a < x && x < b.';
        throw new ExpressionError(column, 'A chain of comparisons starts', advice);
      }
      return apply(node.operator, node.left, node.right);
    case 'ConditionalExpression':
      return apply('?:', node.test, node.consequent, node.alternate);
    case 'CallExpression':
      if (node.callee.type === 'Identifier') return apply(node.callee.name, ...node.arguments);
      throw new ExpressionError(column, 'Brackets touch', 'Write a product as (a)*(b).');
    default:
      throw new ExpressionError(column, 'Unexpected notation', whatIsAllowed);
  }
}

/** Only tokens carry a column; an operation starts where its first operand does. */
function startOf(node: Node): number {
  if (node.type === 'BinaryExpression') return startOf(node.left);
  if (node.type === 'ConditionalExpression') return startOf(node.test);
  return node.column ?? 1;
}

function isOrdering(node: Node): boolean {
  return node.type === 'BinaryExpression' && orderings.has(node.operator);
}
