// Writes the TypeScript signatures of the kernels, from their AssemblyScript source.
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const FOLDER = 'src/kernels/assembly';

/** Any other type is a number. */
const ARRAYS = {
  Reals: 'Float32Array | Float64Array',
  Doubles: 'Float64Array',
  Singles: 'Float32Array',
  Indices: 'Int32Array',
  Addresses: 'Uint32Array',
  Bytes: 'Uint8Array',
  AnyArray: 'ArrayBufferView',
};

const statementsOf = (name) =>
  ts.createSourceFile(
    name,
    readFileSync(`${FOLDER}/${name}.ts`, 'utf8'),
    ts.ScriptTarget.Latest,
    true,
  ).statements;

function typeOf(node) {
  if (node.typeArguments) return `${typeOf(node.typeArguments[0])} | undefined`;
  return ARRAYS[node.getText()] ?? { void: 'void', bool: '0 | 1' }[node.getText()] ?? 'number';
}

function signatureOf({ name, parameters, type, jsDoc = [] }) {
  const list = parameters.map((parameter) => `${parameter.name.text}: ${typeOf(parameter.type)}`);
  return [
    ...jsDoc.slice(-1).map((doc) => doc.getText()),
    `${name.text}(${list.join(', ')}): ${typeOf(type)};`,
  ].join('\n');
}

/** Those of the functions that an entry file exports. */
const signaturesIn = (entry) =>
  statementsOf(entry).flatMap(({ moduleSpecifier, exportClause }) =>
    statementsOf(moduleSpecifier.text)
      .filter(
        (node) =>
          ts.isFunctionDeclaration(node) &&
          ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export,
      )
      .filter(
        ({ name }) =>
          exportClause?.elements.some((listed) => listed.name.text === name.text) ?? true,
      )
      .filter(({ type }) => type.getText() !== 'v128') // Only other WebAssembly can call those.
      .map(signatureOf),
  );

writeFileSync(
  'src/kernels/signatures.ts',
  `// Written by scripts/kernel-signatures.js. Change the kernels in assembly/, not this file.

/** Those that exist in both precisions. */
export interface SolverKernels {
${signaturesIn('index').join('\n')}
}

export interface Kernels extends SolverKernels {
${signaturesIn('doubles-only').join('\n')}
}
`,
);
