import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writePvd } from '#src/formats/pvd';
import { writeVtu, writeVtuTemplate } from '#src/formats/vtu';
import { findCellFaces } from '#src/mesh/cell-faces';
import { temporaryFolder } from '../support/system.js';

/** A folder of results. Each field gives a cell's components from its number and the time. */
export function resultsOf(mesh, fields, times = [0], files = {}) {
  const folder = temporaryFolder();
  const arrays = Object.entries(fields).map(([name, at]) => ({
    name,
    components: at(0, 0).length,
  }));
  const template = writeVtuTemplate(join(folder, '.t'), mesh, findCellFaces(mesh), arrays);
  const states = times.map((time, k) => {
    const values = arrays.map(({ name, components }) => {
      const array = new Float64Array(components * mesh.cellCount);
      for (let c = 0; c < mesh.cellCount; c++) array.set(fields[name](c, time), components * c);
      return array;
    });
    writeVtu(
      template,
      join(folder, `result-${k}.vtu`),
      (array) => ({ start: 0, values: values[array] }),
      { time, last: false },
    );
    return { time, file: `result-${k}.vtu` };
  });
  writePvd(join(folder, 'result.pvd'), states);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
