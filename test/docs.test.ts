import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadCase } from '#src/case/load';
import { run } from '#src/index';
import { testWithGmsh } from './support/gmsh.js';
import { HALOFLOW } from './support/mpi.js';
import { ROOT } from './support/running.js';
import { longTest, temporaryFolder } from './support/system.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(page, 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
const CASES = PAGES.flatMap((page) =>
  blocksOf(page).flatMap(({ language, code }) =>
    language === 'yaml' && /^physics:/m.test(code) ? [[page, parse(code)]] : [],
  ),
);

/** Saves each block whose first comment names a file, in a folder where Haloflow is installed. */
function folderFor(page) {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/haloflow'));
  writeFileSync(join(cwd, 'haloflow'), `#!/bin/sh\nexec "${HALOFLOW.join('" "')}" "$@"\n`, {
    mode: 0o755,
  });
  for (const { code } of blocksOf(page)) {
    const [, name] = /^(?:#|\/\/) (\w+\.\w+)/.exec(code) ?? [];
    if (name) writeFileSync(join(cwd, name), code);
  }
  const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH };
  return {
    cwd,
    shell: (script) => execFileSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8' }),
  };
}

// The test of the package makes the geometry of a tutorial, and runs its case.
test.each(CASES.filter(([, { mesh }]) => !mesh.geometry))(
  'the case in %s is valid',
  (_, settings) => {
    expect(loadCase(settings).settings.physics).toBe(settings.physics);
  },
);

longTest.each(CASES.filter(([, { mesh }]) => !mesh.file && !mesh.geometry))(
  'the case in %s runs',
  async (_, settings) => {
    const set = settings.time ? [`time.end=${settings.time.end / 100}`, 'averages=null'] : [];
    expect(await run(settings, { out: temporaryFolder(), set })).toMatchObject({
      status: 'completed',
    });
  },
);

testWithGmsh('the tutorial gets its picture, and the heat that it says', () => {
  const { cwd, shell } = folderFor('docs/tutorial.md');
  for (const { language, code } of blocksOf('docs/tutorial.md')) if (language === 'sh') shell(code);
  expect(readFileSync(join(cwd, 'results/slab/report.html'), 'utf8')).toContain('</svg>');
  const { heatFlow } = JSON.parse(readFileSync(join(cwd, 'results/slab/summary.json'), 'utf8'));
  expect(heatFlow.water + heatFlow.floor).toBeCloseTo(0, 2);
  expect(textOf('docs/tutorial.md')).toContain(`about ${Math.round(heatFlow.water)} W`);
});

test("the library's examples run", () => {
  const { shell } = folderFor('docs/library.md');
  // Nance's series at t = 0.08, and the peak of Bratu's lower solution for λ = 1.
  expect(
    Number(shell('haloflow init sphere; node sphere.mjs | tail -1').split('\n').at(-2)),
  ).toBeCloseTo(2.5775, 1);
  expect(Number(shell('node bratu.mjs'))).toBeCloseTo(0.0781, 3);
});

test.each(PAGES)('the links and paths in %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...textOf(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)/g)].filter(
    ([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    },
  );
  const missing = [...textOf(page).matchAll(/`(src\/[\w/.-]+)`/g)].filter(
    ([, path]) => !existsSync(path),
  );
  expect([...broken, ...missing].map(([text]) => text)).toEqual([]);
});
