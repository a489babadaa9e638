import type { Partition } from '../../partition/partition.js';
import { imbalance } from '../../partition/quality.js';
import { findBounds } from '../mesh/measure.js';
import type { Patch, Mesh } from '../mesh/mesh.js';
import type { MeshQuality } from '../mesh/quality.js';
import { describePoint } from '../mesh/vectors.js';
import type { Survey } from '../run/survey.js';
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
    plural(cells.length, 'cell'),
  ]);
  return [
    ['dimensions', `${mesh.dimensions}${mesh.multiplicity ? ', axisymmetric' : ''}`],
    ['cells', `${formatCount(mesh.cellCount)} (${shapes.join(', ')})`],
    ['faces', `${formatCount(mesh.owner.length)} (${formatCount(mesh.neighbour.length)} inner)`],
    ['points', formatCount(mesh.points.length / 3)],
    ['bounding box', `${describePoint(low, 0)} to ${describePoint(high, 0)}`],
    ...mesh.patches.map(patchRow),
    ...zones,
    ['separate bodies', formatCount(survey.bodies())],
    ...qualityRows(survey.quality()),
  ];
}

function patchRow({ name, kind, count, partner, groups = [] }: Patch): Row {
  const facts = [plural(count, 'face')];
  if (kind !== 'boundary') facts.push(partner ? `periodic with ${partner.name}` : kind);
  if (groups.length > 0) facts.push(`in ${groups.join(' and ')}`);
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
