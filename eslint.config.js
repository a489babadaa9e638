import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import noImportCycles from './scripts/no-import-cycles.js';

/** A folder imports only from those before it. docs/architecture.md gives each one's job. */
const layers = [
  'src/support',
  'src/expression',
  'partition',
  'src/kernels',
  'src/parallel',
  'src/linear',
  'src/mesh',
  'src/fv',
  'src/physics',
  'src/formats',
  'src/case',
  'src/results',
  'src/run',
  'src/program',
  'src/report',
  'src/study',
  'src/cli',
];

const importRules = layers.map((layer, level) => {
  const later = layers.slice(level + 1).map((folder) => folder.replace('src/', ''));
  const forbidden = [...later, 'bench', 'test'].join('|');
  const pattern = {
    regex: `^(#src/|#|(\\.\\./)+(src/)?)(${forbidden})/|^(\\.\\./)+(src/)?index\\.js$`,
    message: `${layer} may import only from the layers before it (docs/architecture.md).`,
  };
  return {
    files: [`${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

export default typescript.config(
  { ignores: ['dist', 'results', 'src/kernels/signatures.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      // A formula is a tagged template.
      '@typescript-eslint/no-unused-expressions': ['error', { allowTaggedTemplates: true }],
    },
  },
  {
    files: ['{bench,partition,scripts,src}/**/*.ts'],
    plugins: { haloflow: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      'haloflow/no-import-cycles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // The compiler knows the DOM everywhere, but only a report's own scripts run in one.
    files: ['{bench,partition,scripts,src}/**/*.ts'],
    ignores: ['src/report/browser/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...Object.keys(globals.browser).filter((name) => !(name in globals.node)),
      ],
    },
  },
  importRules,
  {
    // The staggered solver is an independent check, and keeps its own loops.
    files: ['src/physics/**/*.ts'],
    ignores: ['src/physics/staggered/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/kernels/',
              message: 'Physics is written in the fields, formulas and operators of src/fv.',
            },
          ],
        },
      ],
    },
  },
);
