import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writePolyMesh } from '#src/formats/polymesh/write';
import { build, closeTo, expectPartnersToMeet, patchSizes } from '../support/building.js';
import { refusalOf, ringSector } from '../support/building.js';
import { cellVolumes, expectValidMesh, patchPoints } from '../support/mesh-checks.js';
import { temporaryFolder } from '../support/system.js';
import { sum } from '../support/vectors.js';

const box = { size: [4, 2], cells: [4, 2] };

test('a wedge has its share of the volume of a cylinder or a tube, at any scale', () => {
  const count = fc.integer({ min: 1, max: 4 });
  const scales = fc.constantFrom(1e-6, 1, 1e3);
  const property = fc.property(count, count, fc.nat(2), scales, (along, across, bore, scale) => {
    const tube = { size: [3, 2], cells: [along, across], origin: [0, bore] };
    const mesh = build({ box: tube, scale, axisymmetric: true });
    expectValidMesh(mesh);
    const volume = (mesh.multiplicity * sum(cellVolumes(mesh))) / scale ** 3;
    expect(volume).toBeCloseTo(3 * Math.PI * ((bore + 2) ** 2 - bore ** 2), 9);
    expect(patchSizes(mesh).ymin).toBe(bore > 0 ? along : undefined);
    expect(patchPoints(mesh, 'wedgeBack').every(([, , z]) => z <= 0)).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test('a box can be periodic in every direction, and a wedge along its axis', () => {
  const periodic = [...'xyz'].map((axis) => [`${axis}min`, `${axis}max`]);
  const cuboid = { size: [1, 2, 3], cells: [2, 3, 4], grading: [1, 2, 3] };
  const mesh = build({ box: cuboid, periodic });
  expectValidMesh(mesh);
  expectPartnersToMeet(mesh);
  expect(mesh.patches[2].partner.transform.translation).toEqual(closeTo([0, -2, 0]));
  expectPartnersToMeet(build({ box, axisymmetric: true, periodic: [periodic[0]] }));
});

test.each([0.1, Math.PI / 2, Math.PI, 4])('a rotation by %f radians is found', (angle) => {
  const blocks = ringSector(angle, [5, 8], [3, -1]);
  const mesh = build({ blocks, scale: 1e-6, periodic: [['from', 'to']] });
  expectValidMesh(mesh);
  expectPartnersToMeet(mesh, 9);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  expect(mesh.patches[1].partner.transform.rotation).toEqual(
    closeTo([cos, -sin, 0, sin, cos, 0, 0, 0, 1], 8),
  );
});

test('periodic faces that come in opposite orders are matched', () => {
  const blocks = {
    vertices: { a: [0, 0], b: [1, 0], f: [2, 1], d: [0, 1], e: [1, 1], c: [2, 0] },
    blocks: ['abed', 'bcfe'].map((corners) => ({ corners: [...corners], cells: [1, 3] })),
    patches: { west: [['a', 'd']], east: [['c', 'f']] },
  };
  expectPartnersToMeet(build({ blocks, periodic: [['west', 'east']] }));
});

test('faces and cells are picked by their centres, in metres', () => {
  const mesh = build({
    box,
    scale: 0.001,
    zones: { left: { where: 'x < 0.001' } },
    patches: {
      heater: { where: 'x < 0.003', from: 'ym?n' },
      spot: { where: 'x > 0.002', from: 'heater' },
      low: { where: 'y < 0.001' },
      ends: { where: 1, from: 'x*' },
    },
  });
  expectValidMesh(mesh);
  expect([...mesh.zones[0].cells]).toEqual([0, 4]);
  expect(patchSizes(mesh)).toEqual({ ymax: 4, empty: 16, heater: 2, spot: 1, low: 3, ends: 2 });
  expect(patchPoints(mesh, 'spot').every(([x, y]) => x > 0.0019 && y === 0)).toBe(true);
});

const square = { size: [1, 1], cells: [2, 2], grading: [1, 3] };

test.each([
  [{ box: { ...box, origin: [0, -1] }, axisymmetric: true }, /reaches y = -1/],
  [{ box: { size: [1], cells: [2] }, axisymmetric: true }, /Only a 2D mesh/],
  [{ sphere: { radius: 1, cells: 2 }, axisymmetric: true }, /Only a 2D mesh/],
  [{ box, periodic: [['xmin', 'xmx']] }, /periodic\.0: .* no patch "xmx". Did you mean "xmax"/],
  [{ box, periodic: [['xmin', 'ymax']] }, /"xmin" has 2 faces, but "ymax" has 4/],
  [{ box, periodic: [['xmin', 'xmin']] }, /its own partner/],
  [
    {
      box,
      periodic: [
        ['xmin', 'xmax'],
        ['xmax', 'ymin'],
      ],
    },
    /periodic\.1: .* already periodic/,
  ],
  [{ box: square, periodic: [['xmin', 'ymin']] }, /face of "xmin" at \(0, 0.125, 0\) has no match/],
  [{ box, zones: { far: { where: 'x > 9' } } }, /far\.where: .* centre of no cell/],
  [{ box, zones: { cut: { where: 'x >' } } }, /^mesh\.zones\.cut\.where: /],
  [{ box, zones: { late: { where: 't > 9' } } }, /late\.where: .* fixed in time/],
  [{ box, zones: { odd: { where: 'sqrt(-x)' } } }, /NaN at \(0.5, 0.5, 0\)/],
  [{ box, patches: { far: { where: 'x > 9' } } }, /far\.where: .* no available boundary face/],
  [{ box, patches: { xmin: { where: 1 } } }, /already uses the name "xmin"/],
  [{ box, patches: { lid: { where: 1, from: 'ymaxx' } } }, /lid\.from: .* Did you mean "ymax"/],
  [{ file: 'absent.msh' }, /Cannot read .*absent\.msh/],
  [{ file: 'README.md' }, /README\.md:1: this is not a Gmsh or Plot3D mesh/],
  [{ file: 'docs' }, /docs: there is no polyMesh/],
])('%j is refused', (settings, message) => {
  expect(refusalOf(settings)).toMatch(message);
});

test('files are found beside the case, known by their contents, and scaled', () => {
  const folder = temporaryFolder();
  const volumeOf = (file) => sum(cellVolumes(build({ file, scale: 2 }, folder)));
  const nodes = '$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n';
  const elements = '$Elements\n1\n1 2 0 1 2 3\n$EndElements\n';
  writeFileSync(
    join(folder, 'triangle'),
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${nodes}${elements}`,
  );
  writeFileSync(
    join(folder, 'cube'),
    '1\n2 2 2\n0 1 0 1 0 1 0 1\n0 0 1 1 0 0 1 1\n0 0 0 0 1 1 1 1\n',
  );
  writePolyMesh(
    join(folder, 'foam/constant/polyMesh'),
    build({ box, periodic: [['xmin', 'xmax']] }),
  );
  expect(['triangle', 'cube', 'foam'].map(volumeOf)).toEqual(closeTo([2, 8, 64]));
  expectPartnersToMeet(build({ file: 'foam', scale: 2 }, folder));
});
