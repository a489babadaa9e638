import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { loadCase } from '#src/case/load';
import { InputError, SettingError } from '#src/support/errors';

const folder = mkdtempSync(join(tmpdir(), 'haloflow-load-'));
const path = join(folder, 'rod.yaml');
afterAll(() => rmSync(folder, { recursive: true }));

const rod = `physics: conduction
mesh:
  box: { size: [1], cells: [8] }
material: { density: 1, specificHeat: 2, conductivity: 3 }
initial: { temperature: 1 }
boundaries:
  xmin: insulated
  xmax: { temperature: 10 }
time:
  end: 1
  step: 0.1
`;

function load(contents, overrides = []) {
  writeFileSync(path, contents);
  return loadCase(path, overrides);
}

/** The message of the InputError that `action` throws, without the temporary folder. */
function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replace(path, 'rod.yaml');
  }
  throw new Error('The case was accepted.');
}

describe('a good case', () => {
  test('gets its defaults, name and folder', () => {
    const { settings, name, directory } = load(rod);
    expect(structuredClone(settings)).toEqual({
      physics: 'conduction',
      mesh: { box: { size: [1], cells: [8] } },
      material: { density: 1, specificHeat: 2, conductivity: 3 },
      heatSource: 0,
      initial: { temperature: 1 },
      boundaries: { xmin: 'insulated', xmax: { temperature: 10 } },
      time: { end: 1, step: 0.1, scheme: 'boundedBdf2', dampedStart: true, adaptive: false },
      zones: {},
      contacts: [],
      schemes: { gradient: 'leastSquares', correction: 'overRelaxed' },
      solver: { maxIterations: 10_000 },
      partitioner: 'metis',
      output: { heatFlow: false },
      lines: {},
      checkpoint: {},
      probes: {},
    });
    expect([name, directory]).toEqual(['rod', folder]);
  });

  test('can be loaded again from its settings', () => {
    const { settings } = load(rod);
    expect(loadCase(settings)).toMatchObject({ settings, name: 'case', directory: process.cwd() });
  });

  test('needs no density, specific heat or initial state when steady', () => {
    const { settings } = load(rod, ['time=null', 'initial=null', 'material={ conductivity: 3 }']);
    expect(settings).not.toHaveProperty('time');
  });

  test('may use exponents without a point, even under a YAML 1.1 directive', () => {
    const text = `%YAML 1.1\n---\n${rod}heatSource: 1E6\nsolver: { tolerance: 1e-8 }`;
    expect(load(text).settings).toMatchObject({ heatSource: 1e6, solver: { tolerance: 1e-8 } });
  });

  test('may use aliases, tight lists and odd names', () => {
    const { probes } = load(`${rod}probes: { constructor: &p [0,5], 01: *p, null: [1] }`).settings;
    expect(probes).toEqual({ constructor: [0, 5], '01': [0, 5], null: [1] });
  });

  test('may come from Windows, or have a legacy code page in a comment', () => {
    const { settings } = load(rod);
    const windows = Buffer.from(`\uFEFF${rod.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(load(windows).settings).toEqual(settings);
    expect(load(Buffer.from(`# 20 °C\n${rod}`, 'latin1')).settings).toEqual(settings);
  });
});

describe('a mistake is placed and explained', () => {
  test.each([
    ['step:', 'setp:', '11: time.setp: Unknown key. Did you mean "step"?'],
    ['physics', 'phisics', '1: phisics: Unknown key. Did you mean "physics"?'],
    ['box', 'bax', '3: mesh.bax: Unknown key. Did you mean "box"?'],
    [
      '0.1',
      '-0.1',
      '11: time.step: Expected a number above 0 or a list of 1 to 10000 values in [ ], but found -0.1.',
    ],
    [
      '  step: 0.1',
      '',
      '9: time.step: This key is missing. Add it, with a number above 0, or set "adaptive: true".',
    ],
    ['[8]', '[8.5]', '3: mesh.box.cells.0: Expected a whole number of at least 1, but found 8.5.'],
    [
      'temperature: 10',
      'temprature: 10',
      '8: boundaries.xmax.temprature: Unknown key. Did you mean "temperature"?',
    ],
    [
      'insulated',
      'insolated',
      '7: boundaries.xmin: Expected { temperature: …, heatFlux: …, convection: …, radiation: … }, insulated or symmetry, ' +
        'but found "insolated". Did you mean "insulated"?',
    ],
  ])('%s written as "%s"', (right, wrong, message) => {
    expect(refusalOf(() => load(rod.replace(right, wrong)))).toBe(`rod.yaml:${message}`);
  });

  test.each([
    ['conductivity: 3', 'conductivity: 2 - 3', /:4: material.conductivity: .* above 0, .* -1\./],
    ['density: 1, ', '', /:4: material.density: A case with "time" needs .* kg\/m³/],
    ['initial: { temperature: 1 }', '', /:1: initial: A case with "time" needs/],
    [': 10', ': sinn(t)', /:8: boundaries.xmax.temperature: .* Did you mean "sin"/],
    [': 10', ': true', /:8: boundaries.xmax.temperature: Expected a number, an expression or/],
    [': 10', ': 10, heatFlux: 1', /:8: boundaries.xmax.heatFlux: .* exclude each other/],
    [': 10', ': max(x, 1)', /:8: boundaries.xmax.temperature: The comma .* quotes/],
    [': 10', ': 10,5', /:8: boundaries.xmax.temperature: .* decimal comma. Write 10.5/],
    [': 10', ':10', /:8: boundaries.xmax.temperature:10: .* colon and a space/],
    [': 10', ': *hot', /:8: boundaries.xmax.temperature: The alias \*hot is unknown/],
    ['[1]', '[0,05]', /:3: mesh.box.size: .* decimal comma. Write 0.05/],
    ['[1]', '[1,5, 2]', /:3: mesh.box.size: .* decimal comma. Write 1.5/],
    ['[1]', '1', /:3: mesh.box.size: Expected a list of 1 to 3 values/],
    ['[8]', '[8, 8]', /:3: mesh.box.cells: This list has length 2, but "size" has length 1/],
    ['[8]', '[8], grading: [{ firstCell: 0 }]', /:3: mesh.box.grading.0.firstCell: .* above 0/],
    ['0.1', '0,001', /:11: time.step: .* with a point: 0.001/],
    ['0.1', '0.1 s', /:11: time.step: .* number alone/],
    ['0.1', '', /:11: time.step: .* found nothing/],
    ['0.1', '.nan', /:11: time.step: .nan is not a finite number/],
    ['0.1', '-.inf', /:11: time.step: -.inf is not a finite number/],
    ['0.1', '1e-10', /:11: time.step: .* more than 1e9 steps/],
    ['  step', '\tstep', /:11: .* Indent with spaces/],
    ['  step', '    step', /:1[01]: .* Line up the keys/],
    ['10 }', '10', /:[89]: This is not valid YAML/],
  ])('%s written as "%s"', (right, wrong, message) => {
    expect(refusalOf(() => load(rod.replace(right, wrong)))).toMatch(message);
  });

  test.each([
    ['  scheme: crank-nicholson', /time.scheme: .* Did you mean "crankNicolson"\?$/],
    ['  scheme: theta', /time.theta: Scheme theta needs this key/],
    ['  theta: 0.6', /:12: time.theta: Scheme boundedBdf2 does not use this key/],
    ['  theta: 0.4', /:12: time.theta: Expected a number of at least 0.5 and at most 1,/],
    ['  dampedStart: no', /:12: time.dampedStart: Expected true or false/],
    ['  end: 2', /:12: time.end: This key appears twice/],
    ['solver: { tolerance: 1 }', /:12: solver.tolerance: .* above 0 and below 1,/],
    ['solver: { colour: 1 }', /:12: solver.colour: .* The keys here are tolerance, /],
    ['version: 2\nnewKey: 1', /:12: version: .* Upgrade Haloflow/],
    ['probes: { __proto__: [0] }', /:12: probes.__proto__: JavaScript reserves this name/],
    ['heatSource: x > 0 ? 1 : 2', /:12: .* in quotes/],
    ['heatSource: !x', /:12: heatSource: .* in quotes/],
    ['---\nphysics: conduction', /:12: A second YAML document/],
    ['\u00a0\u00a0scheme: heun', /:12: This line has a no-break space/],
    ['heatSource:\u00a01', /:12: This line has a no-break space/],
    ['probes: { <<: { a: [0] } }', /:12: probes: Merge keys/],
    ['probes: { \u00e9: [0], e\u0301: [1] }', /:12: .* This key appears twice/],
    ['exact: &loop [*loop]', /:12: exact: Values nest more than 32 deep/],
  ])('an added line "%s"', (line, message) => {
    expect(refusalOf(() => load(rod + line))).toMatch(message);
  });

  test('an object is refused with the key alone', () => {
    const { settings } = load(rod);
    expect(refusalOf(() => loadCase({ ...settings, heatSource: NaN }))).toBe(
      'heatSource: Expected a number, an expression or { table: … }, but found NaN.',
    );
  });
});

describe('a file that cannot be a case', () => {
  const aliasBomb = Array.from(
    { length: 12 },
    (_, level) => `k${level + 1}: &a${level + 1} [${`*a${level}, `.repeat(9)}]`,
  );

  test.each([
    ['is empty', '# nothing yet\n', /^rod.yaml: The file is empty/],
    ['is a list', '- 1', /^rod.yaml:1: A case is a map of keys/],
    ['is binary', Buffer.from([80, 75, 3, 4, 0, 0, 0, 0]), /^rod.yaml: This is not a text file/],
    ['is too large', rod + '#'.repeat(1_000_000), /^rod.yaml: The file is over 1 MB/],
    ['nests brackets', '['.repeat(90_000), /^rod.yaml:1: Values nest more than/],
    ['nests lists', '- '.repeat(40_000), /^rod.yaml:1: Values nest more than/],
    ['nests brackets without end', '['.repeat(900_000), /^rod.yaml:1: .* more than 100000 tokens/],
    ['multiplies aliases', ['k0: &a0 1', ...aliasBomb].join('\n'), /Aliases repeat over/],
    ['is all punctuation', ']'.repeat(900_000), /^rod.yaml:1: .* more than 100000 tokens/],
    ['has an endless key', `${'k'.repeat(500)}: 1`, /^rod.yaml:1: A key has over 100 characters/],
    [
      'has a name in a code page',
      Buffer.from(`${rod}probes: { côte: [0] }`, 'latin1'),
      /^rod.yaml:12: probes: .* Save the file as UTF-8/,
    ],
  ])('%s', (_, contents, message) => {
    expect(refusalOf(() => load(contents))).toMatch(message);
  });

  test('is missing, or a folder', () => {
    expect(refusalOf(() => loadCase(join(folder, 'no.yaml')))).toMatch(/no.yaml: There is no such/);
    expect(refusalOf(() => loadCase(folder))).toMatch(/This is a folder/);
  });
});

describe('overrides', () => {
  test('change, create and remove keys in order, and leave the source alone', () => {
    const source = load(rod).settings;
    const before = structuredClone(source);
    const { settings } = loadCase(source, [
      'mesh.box.cells.0=4',
      'mesh.box.cells.0=16',
      'boundaries.xmin.heatFlux=t == 0 ? 1:2',
      'probes.tip=[1, 0]',
      'probes.tip.1=null',
      'time=null',
      'exact=null',
    ]);
    expect(settings.mesh.box.cells).toEqual([16]);
    expect(settings.boundaries.xmin).toEqual({ heatFlux: 't == 0 ? 1:2' });
    expect(settings.probes).toEqual({ tip: [1] });
    expect(settings.time).toBeUndefined();
    expect(source).toEqual(before);
  });

  test('change only one use of an alias', () => {
    const { settings } = load(`${rod}probes: { a: &p [0], b: *p }`, ['probes.a.0=1']);
    expect(settings.probes).toEqual({ a: [1], b: [0] });
  });

  test.each([
    ['time.step', 'Write path.to.key=value'],
    ['time..step=1', 'Write path.to.key=value'],
    ['time.step=', 'The value is missing'],
    ['time.step=[1', 'This is not valid YAML'],
    ['time.step=0', 'time.step: Expected a number above 0'],
    ['solvr.tolerance=0.1', 'solvr: Unknown key. Did you mean "solver"?'],
    ['tiem=null', 'tiem: There is no such key to remove. Did you mean "time"?'],
    ['mesh.box.cells.1=4', 'mesh.box.cells.1: There is no such item'],
    ['mesh.box.cells[0]=4', 'Name an item of a list with a dot'],
    ['mesh.sphere.radius=1', 'mesh.sphere: "box" and "sphere" exclude each other'],
    ['__proto__.polluted=1', '__proto__: Unknown key'],
    ['constructor.prototype.polluted=1', 'constructor: Unknown key'],
  ])('--set %s is blamed', (override, message) => {
    expect(refusalOf(() => load(rod, [override]))).toContain(`--set ${override}: ${message}`);
    expect({}.polluted).toBeUndefined();
  });

  test("are not blamed for the file's faults", () => {
    const refusal = refusalOf(() => load(`${rod}output: { every: 1 }`, ['time=null']));
    expect(refusal).toMatch(/^rod.yaml:12: output.every: A steady case/);
  });
});

test('a late error is placed at its key, the nearest key, or its override', () => {
  const { locate } = load(rod, ['boundaries.xmin=symmetry']);
  const located = (...key) => locate(new SettingError(key, 'Wrong.')).message;
  expect(located('boundaries', 'xmax')).toBe(`${path}:8: boundaries.xmax: Wrong.`);
  expect(located('boundaries', 'ymin')).toBe(`${path}:6: boundaries.ymin: Wrong.`);
  expect(located('mesh', 'box', 'size', 0)).toBe(`${path}:3: mesh.box.size.0: Wrong.`);
  expect(located('boundaries', 'xmin')).toMatch(/^--set boundaries.xmin=symmetry: boundaries.xmin/);
});

describe('mangled input gives a case or an InputError', () => {
  const scraps = [...'\n\t :,-?[]{}"\'#|>%!.=0é', '&a ', '*a', '- ', '? ', '---', 'null', '<<: '];
  const scrap = fc.oneof(fc.constantFrom(...scraps), fc.string({ unit: 'binary', maxLength: 3 }));

  function isHandled(action) {
    try {
      return action().settings.physics === 'conduction';
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.message.startsWith(path) || error.message.startsWith('--set ');
    }
  }

  test('in the file', () => {
    const edits = fc.array(fc.tuple(fc.nat(rod.length), fc.nat(12), scrap), { maxLength: 4 });
    const splice = (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut);
    const property = fc.property(edits, (list) => isHandled(() => load(list.reduce(splice, rod))));
    fc.assert(property, { seed: 3, numRuns: 2000 });
  });

  test('in an override', () => {
    const names = 'mesh box cells 0 time step boundaries probes length __proto__'.split(' ');
    const key = fc.array(fc.constantFrom(...names), { maxLength: 4 });
    const value = fc.oneof(fc.json({ maxDepth: 2 }), scrap);
    const property = fc.property(key, value, (parts, text) =>
      isHandled(() => load(rod, [`${parts.join('.')}=${text}`])),
    );
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});
