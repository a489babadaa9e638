import { ElementList } from '../../mesh/assemble/elements.js';
import type { MeshReading } from '../mesh-reading.js';
import type { ElementType } from './element-types.js';
import { Nodes } from './nodes.js';
import type { Values } from './values.js';

/** Reads what lies between `$Name` and `$EndName`. */
export type Sections = Record<string, () => void>;

/** What a file has given so far. Lists are by dimension, since any may turn out to be the cells. */
export class Model {
  readonly values: Values;
  readonly reading: MeshReading;
  readonly elements = [0, 1, 2, 3].map(() => new ElementList());
  /** The names of physical groups, by tag. */
  readonly names = [0, 1, 2, 3].map(() => new Map<number, string>());
  readonly namesOfAnyDimension = new Map<number, string>();
  nodes: Nodes;
  hasCurvedElements = false;

  private readonly corners = new Int32Array(8);

  constructor(values: Values, reading: MeshReading) {
    this.values = values;
    this.reading = reading;
    this.nodes = new Nodes(values, 0);
  }

  /** That of the cells, or 0 if there are none. */
  get dimensions(): number {
    return Math.max(
      0,
      this.elements.findLastIndex((list) => list.count > 0),
    );
  }

  /** In Unicode's composed form, as a case's names are. */
  nameOf(dimension: number, tag: number): string {
    const name = this.names[dimension].get(tag) ?? this.namesOfAnyDimension.get(tag);
    return name?.normalize() ?? String(tag);
  }

  startNodes(count: number): Nodes {
    if (this.nodes.points.length > 0) {
      this.values.scanner.fail(
        'this is a second list of nodes. Open the file in Gmsh and save it.',
      );
    }
    this.nodes = new Nodes(this.values, count);
    return this.nodes;
  }

  /** Reads an element's node tags, and keeps its corners. */
  readElement({ dimension, cornerCount, nodeCount }: ElementType, label: number): void {
    const { values, nodes, corners } = this;
    for (let k = 0; k < cornerCount; k++) corners[k] = nodes.pointWith(values.size());
    for (let k = cornerCount; k < nodeCount; k++) values.size();
    if (nodeCount > cornerCount) this.hasCurvedElements = true;
    this.elements[dimension].add(corners, cornerCount, label);
  }
}
