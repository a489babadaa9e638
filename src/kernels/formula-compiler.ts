// Turns a formula into a WebAssembly function, which takes two entries at a time.
import { Jsep, type Node } from '../expression/jsep.js';
import { memory, MOST_PAGES, rawKernels, type RawKernel } from './memory.js';

export type Access = 'number' | 'array' | 'strided' | 'indexed';
export type Reduction = 'sum' | 'max';

type Code = number[];

const [I32, F64, V128] = [0x7f, 0x7c, 0x7b];

/** An unsigned LEB128 number. */
const leb = (value: number): Code =>
  value < 128 ? [value] : [128 | (value & 127), ...leb(value >>> 7)];
const list = (items: readonly Code[]): Code => [...leb(items.length), ...items.flat()];
const sized = (code: Code): Code => [...leb(code.length), ...code];
const name = (text: string): Code => sized([...Buffer.from(text)]);
const simd = (opcode: number, ...rest: Code): Code => [0xfd, ...leb(opcode), ...rest];

/** The instructions in use, by their names in the specification. Constants are below 64. */
const local = { get: (k: number) => [0x20, ...leb(k)], set: (k: number) => [0x21, ...leb(k)] };
const i32 = {
  const: (value: number) => [0x41, value],
  load: [0x28, 2, 0],
  add: [0x6a],
  mul: [0x6c],
  lt_u: [0x49],
  ge_u: [0x4f],
};
const f64 = {
  const: (value: number) => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  add: [0xa0],
  max: [0xa5],
};
const v128 = {
  load: simd(0x00, 3, 0),
  load64_splat: simd(0x0a, 3, 0),
  load64_lane: (lane: number) => simd(0x57, 3, 0, lane),
  store: simd(0x0b, 3, 0),
  store64_lane: (lane: number) => simd(0x5b, 3, 0, lane),
};
const f64x2 = {
  splat: simd(0x14),
  extract_lane: (lane: number) => simd(0x21, lane),
  neg: simd(0xed),
};
const CALL = 0x10;
/** Those that the kernels' module has, as `expPair` and so on. */
const IMPORTED = ['exp', 'log', 'tanh'];
const OPERATIONS: Readonly<Record<string, Code | undefined>> = {
  ...Object.fromEntries(IMPORTED.map((operation, k) => [operation, [CALL, k]])),
  abs: simd(0xec),
  sqrt: simd(0xef),
  '+': simd(0xf0),
  '-': simd(0xf1),
  '*': simd(0xf2),
  '/': simd(0xf3),
  min: simd(0xf4),
  max: simd(0xf5),
};
const [BLOCK, LOOP, IF, END] = [[0x02, 0x40], [0x03, 0x40], [0x04, 0x40], [0x0b]];
const [BR, BR_IF] = [0x0c, 0x0d];

/** The function takes the count, then for each operand its value or address, and any stride or indices. */
export function compileFormula(
  text: readonly string[],
  accesses: readonly Access[],
  reduction?: Reduction,
): { kernel: RawKernel; uses: { isWritten: boolean; isRead: boolean }[] } {
  const types = accesses.map(
    (access) => ({ number: [F64], array: [I32], strided: [I32, I32], indexed: [I32, I32] })[access],
  );
  const parameters = [I32, ...types.flat()];
  const places = types.map((_, k) => 1 + types.slice(0, k).flat().length);
  const [index, result, total] = [0, 1, 2].map((k) => parameters.length + k);
  const variables = new Map<string, number>();
  const uses = accesses.map(() => ({ isWritten: false, isRead: false }));
  const source = text.reduce((all, piece, k) => `${all}$${k - 1}${piece}`);

  /** That of operand k's entry at the index plus `lane`. */
  function address(k: number, lane: number): Code {
    const entry = [...local.get(index), ...(lane ? [...i32.const(lane), ...i32.add] : [])];
    const second = local.get(places[k] + 1);
    const offset = {
      array: [...entry, ...i32.const(8)],
      strided: [...entry, ...second],
      indexed: [
        ...second,
        ...entry,
        ...i32.const(4),
        ...i32.mul,
        ...i32.add,
        ...i32.load,
        ...i32.const(8),
      ],
    }[accesses[k] as Exclude<Access, 'number'>];
    return [...local.get(places[k]), ...offset, ...i32.mul, ...i32.add];
  }

  function load(k: number, isPair: boolean): Code {
    uses[k].isRead = true;
    if (accesses[k] === 'number') return [...local.get(places[k]), ...f64x2.splat];
    const first = [...address(k, 0), ...v128.load64_splat];
    if (!isPair) return first;
    if (accesses[k] === 'array') return [...address(k, 0), ...v128.load];
    return [...address(k, 1), ...first, ...v128.load64_lane(1)];
  }

  function store(k: number, isPair: boolean): Code {
    uses[k].isWritten = true;
    if (isPair && accesses[k] === 'array')
      return [...address(k, 0), ...local.get(result), ...v128.store];
    return (isPair ? [0, 1] : [0]).flatMap((lane) => [
      ...address(k, lane),
      ...local.get(result),
      ...v128.store64_lane(lane),
    ]);
  }

  function expression(node: Node, isPair: boolean): Code {
    const apply = (operation: string, ...parts: Node[]): Code => {
      if (!OPERATIONS[operation]) throw new Error(`A formula cannot use "${operation}": ${source}`);
      return [...parts.flatMap((part) => expression(part, isPair)), ...OPERATIONS[operation]];
    };
    if (node.type === 'Literal') return [...f64.const(Number(node.value)), ...f64x2.splat];
    if (node.type === 'Identifier' && node.name.startsWith('$'))
      return load(Number(node.name.slice(1)), isPair);
    if (node.type === 'Identifier' && variables.has(node.name))
      return local.get(variables.get(node.name) as number);
    if (node.type === 'BinaryExpression' && node.operator === '**' && node.right.type === 'Literal')
      return [...expression(node.left, isPair), ...power(Number(node.right.value))];
    if (node.type === 'BinaryExpression') return apply(node.operator, node.left, node.right);
    if (node.type === 'UnaryExpression' && node.operator === '-')
      return [...expression(node.argument, isPair), ...f64x2.neg];
    if (node.type === 'CallExpression' && node.callee.type === 'Identifier')
      return apply(node.callee.name, ...node.arguments);
    throw new Error(`A formula cannot use a ${node.type}: ${source}`);
  }

  /** Raises the last value to a whole power. */
  function power(exponent: number): Code {
    if (!(Number.isInteger(exponent) && exponent > 0))
      throw new Error(`A formula cannot use the power ${exponent}: ${source}`);
    const multiply = [...local.get(result), ...(OPERATIONS['*'] as Code)];
    return [
      ...local.set(result),
      ...local.get(result),
      ...Array(exponent - 1)
        .fill(multiply)
        .flat(),
    ];
  }

  function statement(line: string, isPair: boolean): Code {
    const [, target, operator, value = line] = /^\s*([$\w]+)\s*([-+*]?)=([^]*)$/.exec(line) ?? [];
    const whole = operator ? `${target} ${operator} (${value})` : value;
    const code = [...expression(new Jsep(whole).parse(), isPair), ...local.set(result)];
    if (target?.startsWith('$')) return [...code, ...store(Number(target.slice(1)), isPair)];
    if (target) {
      if (!variables.has(target)) variables.set(target, total + 1 + variables.size);
      return [...code, ...local.get(result), ...local.set(variables.get(target) as number)];
    }
    // A single entry fills both lanes, and a sum must count it once.
    const once = isPair || reduction === 'max' ? [] : [...f64.const(0), ...simd(0x22, 1)];
    const reduce = OPERATIONS[reduction === 'max' ? 'max' : '+'] as Code;
    return [
      ...code,
      ...local.get(total),
      ...local.get(result),
      ...once,
      ...reduce,
      ...local.set(total),
    ];
  }

  const [ofPair, ofOne] = [true, false].map((isPair) =>
    source.split(';').flatMap((line) => statement(line, isPair)),
  );
  const indexPlus = (step: number): Code => [...local.get(index), ...i32.const(step), ...i32.add];
  const lane = (k: number): Code => [...local.get(total), ...f64x2.extract_lane(k)];
  const code = [
    list([
      [1, I32],
      [...leb(2 + variables.size), V128],
    ]),
    [...f64.const(reduction === 'max' ? -Infinity : 0), ...f64x2.splat, ...local.set(total)],
    [...BLOCK, ...LOOP, ...indexPlus(1), ...local.get(0), ...i32.ge_u, BR_IF, 1],
    [...ofPair, ...indexPlus(2), ...local.set(index), BR, 0, ...END, ...END],
    [...local.get(index), ...local.get(0), ...i32.lt_u, ...IF, ...ofOne, ...END],
    [...lane(0), ...lane(1), ...(reduction === 'max' ? f64.max : f64.add), ...END],
  ];
  return { kernel: instantiate(parameters, code.flat()), uses };
}

/** A module of one function, which returns a double and works on this thread's memory. */
function instantiate(parameters: Code, code: Code): RawKernel {
  const sharedMemory = [0x02, 0x03, 1, ...leb(MOST_PAGES)];
  const imports = IMPORTED.map((operation) => [...name('env'), ...name(`${operation}Pair`), 0, 1]);
  const sections: [id: number, ...entries: Code[]][] = [
    [1, [0x60, ...sized(parameters), 1, F64], [0x60, 1, V128, 1, V128]],
    [2, [...name('env'), ...name('memory'), ...sharedMemory], ...imports],
    [3, [0]],
    [7, [...name('formula'), 0, IMPORTED.length]],
    [10, sized(code)],
  ];
  const bytes = sections.flatMap(([id, ...entries]) => [id, ...sized(list(entries))]);
  const module = new WebAssembly.Module(
    Uint8Array.from([...Buffer.from('\0asm'), 1, 0, 0, 0, ...bytes]),
  );
  const { expPair, logPair, tanhPair } = rawKernels.double;
  const env = { memory, expPair, logPair, tanhPair };
  return new WebAssembly.Instance(module, { env }).exports.formula as RawKernel;
}
