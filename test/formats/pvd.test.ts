import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writePvd } from '#src/formats/pvd';
import { temporaryFolder, testNeeding } from '../support/system.js';

const LIST_DATA_SETS = `
import json, sys, xml.etree.ElementTree as xml
print(json.dumps([entry.attrib for entry in xml.parse(sys.argv[1]).findall("Collection/DataSet")]))`;

const testWithPython = testNeeding('python3', ['python3', '--version']);

testWithPython('an XML parser finds every time and file, whatever the name', () => {
  const path = join(temporaryFolder(), 'result.pvd');
  writePvd(path, [
    { time: 0, file: 'R&D <"é">\t0.vtu' },
    { time: 1e-7, file: 'bell\x07.vtu' },
  ]);
  expect(JSON.parse(execFileSync('python3', ['-c', LIST_DATA_SETS, path]))).toEqual([
    { timestep: '0', file: 'R&D <"é">\t0.vtu' },
    { timestep: '1e-7', file: 'bell\uFFFD.vtu' },
  ]);
});
