import { escapeXml } from './xml.js';

export interface CellArray {
  readonly name: string;
  readonly components: number;
}

export interface VtuSizes {
  readonly points: number;
  readonly cells: number;
  /** The length of the list of every cell's points. */
  readonly connectivity: number;
  /** The length of the list of every polyhedron's faces. */
  readonly faces: number;
}

/** An array in the binary part of the file: its byte length as a UInt64, then its values. */
export interface AppendedArray extends CellArray {
  readonly type: keyof typeof BYTES;
  readonly tuples: number;
  /** Bytes from the start of the binary part. */
  readonly offset: number;
  readonly byteLength: number;
}

/** The arrays of a VTU file, in file order. Cell data come last, so the geometry is a prefix. */
export interface VtuLayout {
  readonly time: AppendedArray;
  readonly points: AppendedArray;
  readonly connectivity: AppendedArray;
  readonly offsets: AppendedArray;
  readonly types: AppendedArray;
  readonly polyhedra?: { readonly faces: AppendedArray; readonly offsets: AppendedArray };
  readonly cellData: readonly AppendedArray[];
  readonly byteLength: number;
}

const BYTES = { UInt8: 1, Int32: 4, Int64: 8, Float64: 8 };
const LENGTH_BYTES = 8;

const DATA_MARKER = '\n  <AppendedData encoding="raw">\n    _';
export const VTU_FOOTER = '\n  </AppendedData>\n</VTKFile>\n';

export function layOutVtu(sizes: VtuSizes, cellArrays: readonly CellArray[]): VtuLayout {
  let end = 0;
  const append = (
    name: string,
    type: AppendedArray['type'],
    tuples: number,
    components = 1,
  ): AppendedArray => {
    const offset = end;
    const byteLength = tuples * components * BYTES[type];
    end += LENGTH_BYTES + byteLength;
    return { name, type, tuples, components, offset, byteLength };
  };

  const integersTo = (largest: number): AppendedArray['type'] =>
    largest < 2 ** 31 ? 'Int32' : 'Int64';
  const appendPolyhedra = (): VtuLayout['polyhedra'] => ({
    faces: append('faces', integersTo(sizes.points), sizes.faces),
    offsets: append('faceoffsets', 'Int64', sizes.cells),
  });

  return {
    time: append('TimeValue', 'Float64', 1),
    points: append('points', 'Float64', sizes.points, 3),
    connectivity: append('connectivity', integersTo(sizes.points), sizes.connectivity),
    offsets: append('offsets', integersTo(sizes.connectivity), sizes.cells),
    types: append('types', 'UInt8', sizes.cells),
    polyhedra: sizes.faces > 0 ? appendPolyhedra() : undefined,
    cellData: cellArrays.map(({ name, components }) =>
      append(name, 'Float64', sizes.cells, components),
    ),
    byteLength: end,
  };
}

/** Bytes from the start of the binary part to one tuple of an array. */
export function offsetOf({ offset, type, components }: AppendedArray, tuple: number): number {
  return offset + LENGTH_BYTES + tuple * components * BYTES[type];
}

/** The arrays that describe the cells. */
export function cellLists({ connectivity, offsets, types, polyhedra }: VtuLayout): AppendedArray[] {
  return [connectivity, offsets, types, ...(polyhedra ? [polyhedra.faces, polyhedra.offsets] : [])];
}

/** The XML that comes before the binary part. */
export function vtuHeader(layout: VtuLayout): Buffer {
  const { time, points, types, cellData } = layout;
  const grid = [
    '<?xml version="1.0"?>',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    '  <UnstructuredGrid>',
    ...element('    ', 'FieldData', [time]),
    `    <Piece NumberOfPoints="${points.tuples}" NumberOfCells="${types.tuples}">`,
    ...element('      ', 'Points', [points]),
    ...element('      ', 'Cells', cellLists(layout)),
    ...element('      ', 'CellData', cellData),
    '    </Piece>',
    '  </UnstructuredGrid>',
  ].join('\n');
  return Buffer.from(grid + DATA_MARKER);
}

function element(indent: string, tag: string, arrays: readonly AppendedArray[]): string[] {
  const entries = arrays.map(({ name, type, components, tuples, offset }) => {
    const shape = components > 1 ? ` NumberOfComponents="${components}"` : '';
    return (
      `${indent}  <DataArray type="${type}" Name="${escapeXml(name)}"${shape} ` +
      `NumberOfTuples="${tuples}" format="appended" offset="${offset}"/>`
    );
  });
  return [`${indent}<${tag}>`, ...entries, `${indent}</${tag}>`];
}
