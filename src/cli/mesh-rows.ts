import { sum } from 'd3-array';
import type { Partition } from '#partition/partition';
import { imbalance } from '#partition/quality';
import { findBounds, measureListedFaces } from '../mesh/measure.js';
import type { Patch, Mesh } from '../mesh/mesh.js';
import type { MeshQuality } from '../mesh/quality.js';
import { dot, describePoint } from '../mesh/vectors.js';
import type { Survey } from '../run/survey.js';
import { countFrom } from '../support/count-from.js';
import { formatCount, formatNumber, plural } from '../support/format.js';
import type { Row } from './table.js';

export function qualityRows(quality: MeshQuality): Row[] {
  const { volume, smallestCell, largestCell, nonOrthogonality, skewness, inverted } = quality;
  const cellSizes = `${formatNumber(smallestCell)} to ${formatNumber(largestCell)}`;
  const degrees = (angle: number): string => `${angle.toFixed(1)}°`;
  const inversions = inverted
    ? `${formatCount(inverted.count)}; the first is cell ${inverted.firstCell} ` +
      `at ${describePoint(inverted.position, 0)}`
    : 'none';
  return [
    ['volume', `${formatNumber(volume, 6)} m³, in cells of ${cellSizes}`],
    [
      'non-orthogonality',
      `mean ${degrees(nonOrthogonality.mean)}, max ${degrees(nonOrthogonality.max)}`,
    ],
    ['skewness', `mean ${skewness.mean.toFixed(3)}, max ${skewness.max.toFixed(3)}`],
    ['inverted cells', inversions],
  ];
}

export function surveyRows(survey: Survey): Row[] {
  const { mesh } = survey;
  const { low, high } = findBounds(mesh);
  const shapes = [...survey.shapes()].map(([name, count]) => `${name} ${formatCount(count)}`);
  const zones = (mesh.zones ?? []).map(({ name, cells }, index): Row => [
    `zone ${index + 1}, ${name}`,
    plural(cells.length, 'cell') +
      (/^volume\d+$/.test(name) ? `, ${survey.describeCells(cells)}` : ''),
  ]);
  return [
    ['dimensions', `${mesh.dimensions}${mesh.multiplicity ? ', axisymmetric' : ''}`],
    ['cells', `${formatCount(mesh.cellCount)} (${shapes.join(', ')})`],
    ['faces', `${formatCount(mesh.owner.length)} (${formatCount(mesh.neighbour.length)} inner)`],
    ['points', formatCount(mesh.points.length / 3)],
    ['bounding box', `${describePoint(low, 0)} to ${describePoint(high, 0)}`],
    ...mesh.patches.map((patch) => patchRow(patch, mesh)),
    ...zones,
    ['separate bodies', formatCount(survey.bodies())],
    ...qualityRows(survey.quality()),
  ];
}

function patchRow({ name, kind, count, partner, groups = [], start }: Patch, mesh: Mesh): Row {
  const facts = [plural(count, 'face')];
  if (kind !== 'boundary') facts.push(partner ? `periodic with ${partner.name}` : kind);
  if (groups.length > 0) facts.push(`in ${groups.join(' and ')}`);
  if (/^surface\d+$/.test(name)) {
    const { areas, centres } = measureListedFaces(mesh, countFrom(start, count));
    const sizes = Array.from(countFrom(0, count), (f) => Math.sqrt(dot(areas, f, areas, f)));
    const centre = Float64Array.from(
      [0, 1, 2],
      (axis) => +(sum(sizes, (size, f) => size * centres[3 * f + axis]) / sum(sizes)).toFixed(9),
    );
    facts.push(`${formatNumber(sum(sizes), 4)} m² about ${describePoint(centre, 0)}`);
  }
  return [`patch ${name}`, facts.join(', ')];
}

export function partitionRows(mesh: Mesh, { part: rankOf, partitioner }: Partition): Row[] {
  const parts = 1 + rankOf.reduce((most, rank) => Math.max(most, rank));
  const cut = mesh.neighbour.filter((cell, face) => rankOf[cell] !== rankOf[mesh.owner[face]]);
  const excess = (100 * imbalance(rankOf, parts)).toFixed(1);
  return [
    ['parts', `${formatCount(parts)} (${partitioner})`],
    ['edge cut', plural(cut.length, 'face')],
    ['balance', `the largest part is ${excess}% above the mean`],
  ];
}
