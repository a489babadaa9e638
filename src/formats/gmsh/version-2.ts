// MSH 2.2, where each element carries its own physical tag.
import { UNGROUPED } from '../../mesh/assemble/elements.js';
import { elementType } from './element-types.js';
import type { ElementType } from './element-types.js';
import type { Model, Sections } from './model.js';
import { mergeRepeats } from './repeats.js';

/** The header counts cells together with all other elements, so they are reported as they come. */
const CELLS_BETWEEN_REPORTS = 2 ** 20;

export const version2Sections = (model: Model): Sections => ({
  Nodes: () => readNodes(model, false),
  ParametricNodes: () => readNodes(model, true),
  Elements: () => readElements(model),
});

/** A line of text, even in a binary file. */
function readCount({ values: { scanner } }: Model): number {
  const count = scanner.integer();
  if (scanner.binary) scanner.restOfLine();
  return count;
}

function readNodes(model: Model, parametric: boolean): void {
  const { values } = model;
  const count = readCount(model);
  const nodes = model.startNodes(count);
  for (let point = 0; point < count; point++) {
    nodes.setTag(point, values.integer());
    nodes.readPlace(point);
    if (!parametric) continue;
    const dimension = values.dimension();
    values.integer(); // The entity
    values.skipReals(dimension === 3 ? 0 : dimension);
  }
}

function readElements(model: Model): void {
  const { values } = model;
  const { scanner } = values;
  const labels = model.elements.map(() => new Map([[0, UNGROUPED]]));

  const readTagsAndNodes = (type: ElementType, tagCount: number): void => {
    // The tags after the first give the entity and the partitions, which do not matter here.
    const group = tagCount > 0 ? Math.abs(values.integer()) : 0;
    for (let k = 1; k < tagCount; k++) values.integer();

    const list = model.elements[type.dimension];
    let label = labels[type.dimension].get(group);
    if (label === undefined) {
      label = list.labelFor([group]);
      labels[type.dimension].set(group, label);
    }
    model.readElement(type, label);
    if (list.count % CELLS_BETWEEN_REPORTS === 0) model.reading.expectCells(list.count);
  };

  let left = values.checkCount(readCount(model), 2, 'elements');
  while (left > 0) {
    if (scanner.binary) {
      const type = elementType(values.integer(), scanner);
      const run = values.checkCount(values.integer(), 1 + type.nodeCount, 'elements');
      const tagCount = values.integer();
      for (let k = 0; k < run; k++) {
        values.integer(); // The element's number
        readTagsAndNodes(type, tagCount);
      }
      left -= run;
    } else {
      values.integer(); // The element's number
      readTagsAndNodes(elementType(values.integer(), scanner), values.integer());
      left--;
    }
  }

  // An element is written once for each of its groups. The assembly unites those on the boundary.
  const { dimensions, elements } = model;
  if (dimensions > 0) elements[dimensions] = mergeRepeats(elements[dimensions]);
}
