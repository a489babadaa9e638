import { assembleMesh } from '../../mesh/assemble/assemble.js';
import type { ElementMesh } from '../../mesh/assemble/elements.js';
import type { Mesh } from '../../mesh/mesh.js';
import { shorten, undecodable } from '../../support/text.js';
import { END, scanFile } from '../byte-scanner.js';
import type { ByteScanner } from '../byte-scanner.js';
import type { MeshReading } from '../mesh-reading.js';
import { Model } from './model.js';
import type { Sections } from './model.js';
import { findNotices } from './notices.js';
import { Values } from './values.js';
import { version2Sections } from './version-2.js';
import { version4Sections } from './version-4.js';

const [QUOTE] = Buffer.from('"');
const SAVE_AGAIN = 'Save the mesh with "gmsh -format msh41".';

/** Reads MSH 2.2 or 4.1, as text or binary. Physical groups become patches and zones. */
export function readGmsh(path: string, reading: MeshReading): Mesh {
  return scanFile(path, (scanner) => {
    const { version, values } = readFormat(scanner);
    const model = new Model(values, reading);
    readSections(scanner, {
      PhysicalNames: () => readNames(model),
      ...(version === 2 ? version2Sections(model) : version4Sections(model)),
    });

    const elements = chooseCells(model);
    reading.expectCells(elements.cells.count);
    const assembly = assembleMesh(elements, path);
    for (const notice of findNotices(model, assembly)) reading.notice(`${path}: ${notice}`);
    return assembly.mesh;
  });
}

function readFormat(scanner: ByteScanner): { version: 2 | 4; values: Values } {
  scanner.skipSpace();
  if (scanner.accept('$Comments')) skipSection(scanner, 'Comments');
  scanner.skipSpace();
  if (scanner.accept('$NOD')) scanner.fail(`MSH 1 cannot be read, only 2.2 and 4.1. ${SAVE_AGAIN}`);
  if (!scanner.accept('$MeshFormat')) {
    scanner.fail(`this is not a Gmsh mesh, which begins with $MeshFormat. ${SAVE_AGAIN}`);
  }

  const version = scanner.float();
  // 2.0 and 2.1, which other programs write, differ from 2.2 in names, and in tags that are not used.
  if (![2, 2.1, 2.2, 4.1].includes(version)) {
    scanner.fail(`MSH ${version.toFixed(1)} cannot be read, only 2.2 and 4.1. ${SAVE_AGAIN}`);
  }
  const binary = scanner.integer() !== 0;
  const dataBytes = scanner.integer();
  if (binary) {
    // In 4.1 this is the size of a count, and before that of a coordinate.
    if (dataBytes !== 8 && !(dataBytes === 4 && version === 4.1)) {
      scanner.fail(`numbers of ${dataBytes} bytes cannot be read. ${SAVE_AGAIN}`);
    }
    readByteOrder(scanner);
  }
  endSection(scanner, 'MeshFormat');
  if (version === 4.1) return { version: 4, values: new Values(scanner, dataBytes) };
  return { version: 2, values: new Values(scanner, 4) };
}

function readByteOrder(scanner: ByteScanner): void {
  scanner.restOfLine();
  scanner.binary = true;
  scanner.littleEndian = scanner.peek() === 1;
  if (scanner.int32() !== 1) {
    scanner.fail(`the mark of the byte order is damaged. ${SAVE_AGAIN}`);
  }
}

function readSections(scanner: ByteScanner, sections: Sections): void {
  while (scanner.skipSpace() !== END) {
    if (!scanner.accept('$')) scanner.failExpecting('a section such as $Nodes');
    const name = scanner.restOfLine();
    if (Object.hasOwn(sections, name)) {
      sections[name]();
      endSection(scanner, name);
    } else {
      skipSection(scanner, name);
    }
  }
}

function endSection(scanner: ByteScanner, name: string): void {
  scanner.skipSpace();
  if (!scanner.accept(`$End${name}`)) scanner.failExpecting(`$End${name}`);
}

function skipSection(scanner: ByteScanner, name: string): void {
  const start = scanner.offset;
  const ending = `$End${name}`;
  if (/^[ -~]{1,80}$/.test(name) && scanner.skipPast(ending)) return;
  scanner.seek(start);
  scanner.fail('the section that begins here has no end. Write or copy the file again.');
}

/** Lines of text, even in a binary file. MSH 2.0 gives a name no dimension. */
function readNames({ values, names, namesOfAnyDimension }: Model): void {
  const { scanner } = values;
  const count = scanner.checkCount(scanner.integer(), 4, 'names');
  for (let k = 0; k < count; k++) {
    const first = scanner.integer();
    const hasDimension = scanner.skipSpace() !== QUOTE;
    // A minus sign on a tag only reverses the group's elements.
    const tag = Math.abs(hasDimension ? scanner.integer() : first);
    const start = scanner.offset;
    const name = scanner.restOfLine().replace(/^"(.*)"$/, '$1');
    if (name.includes(undecodable)) {
      scanner.seek(start);
      scanner.fail(`the name "${shorten(name)}" is not in UTF-8. Save the model as UTF-8.`);
    }
    if (name !== '') (hasDimension ? names[first] : namesOfAnyDimension)?.set(tag, name);
  }
}

/** Elements of the highest dimension are cells, the next mark patches, and the rest are dropped. */
function chooseCells(model: Model): ElementMesh {
  const { dimensions, nodes, elements, values } = model;
  if (dimensions !== 1 && dimensions !== 2 && dimensions !== 3) {
    return values.scanner.fail(
      'the file has no cells. Add a Physical Volume, or in 2D a Physical Surface, ' +
        'and mesh the model with "gmsh -3" or "gmsh -2".',
    );
  }
  return {
    dimensions,
    points: nodes.points,
    cells: elements[dimensions],
    markers: elements[dimensions - 1],
    zoneName: (group) => model.nameOf(dimensions, group),
    patchName: (group) => model.nameOf(dimensions - 1, group),
  };
}
