import { expect, test } from 'vitest';
import { readGmsh } from '#src/formats/gmsh/gmsh';
import { expectValidMesh } from '../../support/mesh-checks.js';
import { fileWith, measures, readWith } from '../../support/mesh-files.js';

const read = (contents) => readWith(readGmsh, fileWith(contents));

const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`;
const header = (version) => `$MeshFormat\n${version} 0 8\n$EndMeshFormat\n`;
const rows = (text) => text.split(',').map((row) => row.trim().split(' ').map(Number));

// The unit square of Sezai's 2015 notes on unstructured grids, with its inner nodes rounded.
const NODES = rows(`0 0, 1 0, 1 1, 0 1, 0.5 0, 1 0.5, 0.5 1, 0 0.5, 0.5014 0.5,
  0.334 0.3331, 0.3343 0.6672, 0.6682 0.6667, 0.6678 0.3329`);
const EDGES = rows('1 5, 5 2, 2 6, 6 3, 3 7, 7 4, 4 8, 8 1');
const TRIANGLES = rows(`4 8 11, 8 10 11, 8 1 10, 11 10 9, 2 6 13, 6 12 13, 6 3 12, 13 12 9,
  9 10 13, 10 5 13, 10 1 5, 13 5 2, 9 12 11, 12 7 11, 12 3 7, 11 7 4`);

function square({ tagOf = (node) => node, extra = [] } = {}) {
  const element = (type, group, nodes) => `${type} 2 ${group} 1 ${nodes.map(tagOf).join(' ')}`;
  const elements = [
    ...EDGES.map((nodes, k) => element(1, 1 + Math.floor(k / 2), nodes)),
    ...TRIANGLES.map((nodes) => element(2, 9, nodes)),
    ...extra,
  ];
  const nodeLines = NODES.map(([x, y], k) => `${tagOf(k + 1)} ${x} ${y} 0`);
  const elementLines = elements.map((line, k) => `${k + 1} ${line}`);
  return header('2.2') + section('Nodes', nodeLines) + section('Elements', elementLines);
}

const SQUARE = { volume: 1, patches: { 1: 1, 2: 1, 3: 1, 4: 1, empty: 2 }, zones: { 9: 1 } };

test("Sezai's square has 16 cells, 20 inner faces and an area of 1", () => {
  const { mesh, notices } = read(square());
  expectValidMesh(mesh);
  expect([mesh.cellCount, mesh.neighbour.length]).toEqual([16, 20]);
  expect(measures(mesh)).toEqual(SQUARE);
  expect(notices).toEqual([]);
});

test.each([
  ['shuffled tags', square({ tagOf: (node) => (5 * node) % 13 })],
  ['sparse tags', square({ tagOf: (node) => (14 - node) * 2 ** 40 })],
  ['UTF-16 and CRLF', Buffer.from(`\uFEFF${square().replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['unknown sections', square().replace('$Nodes', () => '$Notes\n$Nodes?\n$EndNotes\n$Nodes')],
])('%s change nothing', (_, contents) => {
  expect(read(contents).mesh).toEqual(read(square()).mesh);
});

test('an element repeated far from its first place, and reversed, is one cell in two zones', () => {
  const { mesh } = read(square({ extra: ['2 2 10 1 11 10 8'] }));
  expect(mesh.cellCount).toBe(16);
  expect([...mesh.zones[1].cells]).toEqual([1]);
});

test('a tagged edge that belongs to no cell is noticed', () => {
  const { mesh, notices } = read(square({ extra: ['1 2 5 1 1 3'] }));
  expect(measures(mesh)).toEqual(SQUARE);
  expect(notices).toEqual([expect.stringContaining('"5" are not faces of any cell')]);
});

test.each(['\n', '\r\n', '\r'])('MSH 2.0 is read, with lines that end in %j', (end) => {
  const text =
    header('2') +
    section('PhysicalNames', ['1 "plate"']) +
    section('Nodes', ['1 0 0 0', '2 1 0 0', '3 0 1 0']) +
    section('Elements', ['1 2 3 1 1 0 1 2 3']);
  expect(measures(read(text.replaceAll('\n', end)).mesh).zones).toEqual({ plate: 0.5 });
  expect(() => read(text.replace('3 0 1', '3 O 1').replaceAll('\n', end))).toThrow(/:12: expected/);
});

test('a big-endian file is read', () => {
  const integers = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
  const reals = (...values) => Buffer.from(Float64Array.from(values).buffer).swap64();
  const nodes = rows('0 0 0, 1 0 0, 0 2 0, 0 0 3');
  const pieces = [
    '$MeshFormat\n2.2 1 8\n',
    integers(1),
    '\n$EndMeshFormat\n$Nodes\n4\n',
    ...nodes.flatMap((place, k) => [integers(k + 1), reals(...place)]),
    '\n$EndNodes\n$Elements\n1\n',
    integers(4, 1, 0, 1, 1, 2, 3, 4),
    '\n$EndElements\n',
  ];
  const { mesh } = read(Buffer.concat(pieces.map((piece) => Buffer.from(piece))));
  expect(measures(mesh).volume).toBe(1);
});

const latinName = Buffer.from(header('2.2') + section('PhysicalNames', ['1 1 "entrée"']), 'latin1');

test.each([
  ['solid part\n', 'mesh:1: this is not a Gmsh mesh'],
  ['$NOD\n', 'MSH 1 cannot be read'],
  [header('3'), 'mesh:2: MSH 3.0 cannot be read'],
  [header('4'), 'mesh:2: MSH 4.0 cannot be read'],
  [header('4.1'), 'the file has no cells. Add a Physical Volume'],
  [`${header('2.2')}$Nodes\n1000000000000\n`, 'mesh:5: the file claims 1,000,000,000,000 nodes'],
  [`${header('4.1')}$Nodes\n0 1000000000000 1 1\n`, 'claims 1,000,000,000,000 nodes'],
  [`${header('2.2')}$Notes\n`, 'mesh:5: the section that begins here has no end'],
  [latinName, 'mesh:6: the name "entr\uFFFDe" is not in UTF-8'],
  [square({ tagOf: (node) => Math.min(node, 12) }), 'mesh:18: two nodes have the tag 12'],
  [square({ extra: ['2 0 1 2 99'] }), 'mesh:46: an element uses node 99'],
  [square({ extra: ['34 0 1 2 3'] }), 'mesh:46: elements of type 34 cannot be read'],
])('bad file %# is refused', (contents, message) => {
  expect(() => read(contents)).toThrow(message);
});
