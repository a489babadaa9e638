// An ESLint rule. The usual plug-ins overlook imports of types, which tangle modules just as much.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const sourceOf = (from, specifier) => resolve(dirname(from), specifier).replace(/\.js$/, '.ts');
const imports = new Map();

function importsOf(file) {
  if (!imports.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, 'utf8') : '');
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
    imports.set(
      file,
      own.map(({ fileName }) => sourceOf(file, fileName)),
    );
  }
  return imports.get(file);
}

/** The files that lead from one file to another, if any do. */
function pathBetween(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = pathBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
}

export default {
  create: (context) => ({
    ':matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration)[source.value=/^\\./]'(
      node,
    ) {
      const cycle = pathBetween(sourceOf(context.filename, node.source.value), context.filename);
      if (cycle)
        context.report({
          node,
          message: `This import leads back here: ${cycle.map((file) => basename(file)).join(' → ')}.`,
        });
    },
  }),
};
