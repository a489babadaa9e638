// MSH 4.1, where nodes and elements come in blocks, and physical groups belong to their entities.
import { elementType } from './element-types.js';
import type { Model, Sections } from './model.js';
import type { Values } from './values.js';

interface Entity {
  readonly groups: readonly number[];
  readonly partitions: readonly number[];
}

/** The points, curves, surfaces and volumes of the model, each by tag. */
type Entities = Map<number, Entity>[];

export function version4Sections(model: Model): Sections {
  const entities: Entities = [0, 1, 2, 3].map(() => new Map());
  return {
    Entities: () => readEntities(model.values, entities),
    PartitionedEntities: () => readPartitionedEntities(model.values, entities),
    Nodes: () => readNodes(model),
    Elements: () => readElements(model, entities),
  };
}

function forEachEntity(values: Values, read: (dimension: number, tag: number) => void): void {
  const counts = [0, 1, 2, 3].map(() => values.checkCount(values.size(), 5, 'entities'));
  counts.forEach((count, dimension) => {
    for (let k = 0; k < count; k++) read(dimension, values.integer());
  });
}

/** Reads the part that every entity ends with. A minus sign on a group only reverses the entity. */
function readGroups(values: Values, dimension: number): number[] {
  values.skipReals(dimension === 0 ? 3 : 6); // Its place or bounds
  const groups = values.tags().map(Math.abs);
  if (dimension > 0) values.tags(); // The entities that bound it
  return groups;
}

function readEntities(values: Values, entities: Entities): void {
  forEachEntity(values, (dimension, tag) => {
    entities[dimension].set(tag, { groups: readGroups(values, dimension), partitions: [] });
  });
}

function readPartitionedEntities(values: Values, entities: Entities): void {
  values.size(); // The number of partitions
  const ghostCount = values.checkCount(values.size(), 2, 'ghost entities');
  for (let k = 0; k < 2 * ghostCount; k++) values.integer();

  forEachEntity(values, (dimension, tag) => {
    const parentDimension = values.integer();
    const parent = values.integer();
    const partitions = values.tags();
    const ownGroups = readGroups(values, dimension);
    // A seam lists the groups of the volume that it cuts, whose tags mean nothing on a surface.
    const isSeam = parentDimension !== dimension;
    const groups = isSeam ? [] : (entities[dimension].get(parent)?.groups ?? ownGroups);
    entities[dimension].set(tag, { groups, partitions });
  });
}

/** The numbers of blocks and of things in them all. The range of their tags is not needed. */
function readHeader(values: Values): { blockCount: number; count: number } {
  const blockCount = values.checkCount(values.size(), 4, 'blocks');
  const count = values.size();
  values.size();
  values.size();
  return { blockCount, count };
}

function readNodes(model: Model): void {
  const { values } = model;
  const { blockCount, count } = readHeader(values);
  const nodes = model.startNodes(count);
  const failCount = (): never =>
    values.scanner.fail(`the blocks do not add up to ${count} nodes. Write the file again.`);

  let first = 0;
  for (let block = 0; block < blockCount; block++) {
    const dimension = values.dimension();
    values.integer(); // The entity
    const parameterCount = values.integer() === 0 ? 0 : dimension;
    const end = first + values.checkCount(values.size(), 4, 'nodes');
    if (end > count) failCount();
    for (let point = first; point < end; point++) nodes.setTag(point, values.size());
    for (let point = first; point < end; point++) {
      nodes.readPlace(point);
      if (parameterCount > 0) values.skipReals(parameterCount);
    }
    first = end;
  }
  if (first < count) failCount();
}

function readElements(model: Model, entities: Entities): void {
  const { values } = model;
  const { blockCount } = readHeader(values);
  const partitionsByDimension = entities.map(() => new Set<number>());

  for (let block = 0; block < blockCount; block++) {
    const entity = entities[values.dimension()].get(values.integer());
    const type = elementType(values.integer(), values.scanner);
    const count = values.checkCount(values.size(), 1 + type.nodeCount, 'elements');
    const list = model.elements[type.dimension];
    if (entities[type.dimension + 1]?.size === 0 || type.dimension === 3) {
      model.reading.expectCells(list.count + count);
    }
    entity?.partitions.forEach((partition) => partitionsByDimension[type.dimension].add(partition));

    const label = list.labelFor(entity?.groups ?? []);
    list.reserve(count, type.cornerCount);
    for (let k = 0; k < count; k++) {
      values.size(); // The element's tag
      model.readElement(type, label);
    }
  }
  refuseMissingPartitions(model, entities, partitionsByDimension[model.dimensions]);
}

/** The seams of a partition that was saved by itself would become walls. */
function refuseMissingPartitions(model: Model, entities: Entities, present: Set<number>): void {
  for (const { partitions } of entities[model.dimensions - 1]?.values() ?? []) {
    const missing = partitions.find((partition) => !present.has(partition));
    if (partitions.length < 2 || missing === undefined) continue;
    model.values.scanner.fail(
      `the file holds only a part of the mesh: partition ${missing} is missing. ` +
        'Save the mesh as one file, without -part_split.',
    );
  }
}
