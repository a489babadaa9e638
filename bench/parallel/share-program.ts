// Partitions a sphere and generates the share of one rank: node share-program.js CELLS PARTS
import { BlockMesh } from '../../src/mesh/generators/block-mesh.js';
import { sphereBlocks } from '../../src/mesh/generators/sphere.js';
import { soloCommunicator } from '../../src/parallel/solo.js';

const [cells, parts] = process.argv.slice(2).map(Number);
const blocks = new BlockMesh(sphereBlocks({ radius: 1, cells }), parts);
const { part, partitioner } = blocks.partition('metis');
const { cellCount } = blocks.piece(part, soloCommunicator());
console.log(`${cellCount} cells by ${partitioner}`);
