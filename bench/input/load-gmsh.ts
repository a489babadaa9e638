// Loads the Gmsh mesh given as its argument, and prints its cell count and the time taken, as JSON.
import { readGmsh } from '../../src/formats/gmsh/gmsh.js';

const start = performance.now();
const mesh = readGmsh(process.argv[2], { notice: console.error, expectCells() {} });
const seconds = (performance.now() - start) / 1000;
console.log(JSON.stringify({ cells: mesh.cellCount, seconds }));
