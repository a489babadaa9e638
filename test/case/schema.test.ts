import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { caseJsonSchema } from '#src/case/schema';

/** Every [key, schema] in a JSON Schema, at any depth. */
function propertiesOf(node) {
  if (typeof node !== 'object' || node === null) return [];
  return [...Object.entries(node.properties ?? {}), ...Object.values(node).flatMap(propertiesOf)];
}

test('every key is described in the JSON Schema, and named in the reference', () => {
  const properties = propertiesOf(caseJsonSchema());
  const reference = [
    'cases',
    'meshes',
    'transport',
    'incompressible',
    'compressible',
    'staggered',
    'multiphase',
    'turbulence',
  ]
    .map((page) => readFileSync(`docs/${page}.md`, 'utf8'))
    .join();

  expect(properties.map(([key]) => key)).toContain('firstCell');
  for (const [key, { description }] of properties) {
    expect(description, key).toBeTruthy();
    expect(reference).toMatch(new RegExp(`[\`. ]${key}[\`.:]`));
  }
});
