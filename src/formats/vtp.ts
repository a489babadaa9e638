// Polygons with values on them, as VTK's XML PolyData.

import { readFileSync } from 'node:fs';
import { countFrom } from '../support/count-from.js';
import { InputError } from '../support/errors.js';
import { writeFileAtomically, readingFrom } from '../support/files.js';
import { escapeXml } from './xml.js';

export interface Surface {
  /** x, y and z of each corner. Polygons share none. */
  readonly points: Float64Array;
  /** Where each polygon's corners end. */
  readonly offsets: Int32Array;
  /** Each has one or three numbers for a polygon. */
  readonly arrays: ReadonlyMap<string, Float64Array>;
}

function element(name: string, values: Float64Array | Int32Array, components = 1): string {
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  const data = Buffer.concat([new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes]).toString(
    'base64',
  );
  const type = values instanceof Int32Array ? 'Int32' : 'Float64';
  return `<DataArray type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}" format="binary">${data}</DataArray>`;
}

export function writeVtp(path: string, { points, offsets, arrays }: Surface): void {
  const lines = [
    '<?xml version="1.0"?>',
    '<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt32">',
    `<PolyData><Piece NumberOfPoints="${points.length / 3}" NumberOfPolys="${offsets.length}">`,
    `<Points>${element('points', points, 3)}</Points>`,
    `<Polys>${element('connectivity', countFrom(0, points.length / 3))}${element('offsets', offsets)}</Polys>`,
    '<CellData>',
    ...[...arrays].map(([name, values]) =>
      element(name, values, values.length / offsets.length || 1),
    ),
    '</CellData>',
    '</Piece></PolyData></VTKFile>',
  ];
  writeFileAtomically(path, `${lines.join('\n')}\n`);
}

/** Reads back a file that `writeVtp` wrote. */
export function readVtp(path: string): Surface {
  const text = readingFrom(path, () => readFileSync(path, 'latin1'));
  const found = new Map(
    Array.from(text.matchAll(/Name="(\w+)"[^>]*>([^<]*)</g), ([, name, data]) => [
      name,
      Uint8Array.from(Buffer.from(data, 'base64').subarray(4)).buffer,
    ]),
  );
  const [points, , offsets, ...rest] = found;
  if (
    !text.endsWith('</VTKFile>\n') ||
    !offsets ||
    points[1].byteLength % 24 ||
    offsets[1].byteLength % 4 ||
    rest.some(([, bytes]) => bytes.byteLength % 8)
  )
    throw new InputError(`${path} is damaged. Run the case again.`);
  return {
    points: new Float64Array(points[1]),
    offsets: new Int32Array(offsets[1]),
    arrays: new Map(rest.map(([name, bytes]) => [name, new Float64Array(bytes)])),
  };
}
