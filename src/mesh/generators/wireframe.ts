import { SettingError, type KeyPath } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import type { Vector } from '../vector-algebra.js';
import { arcAbout, arcThrough, line, polyline, reverse, spline, type Curve } from './curves.js';

/** A key of the map of vertices, or a place in their list. */
export type VertexName = string | number;

/** Two or three coordinates. */
type Position = readonly number[];

export type EdgeSettings = { readonly between: readonly VertexName[] } & (
  | { readonly through: Position }
  | { readonly centre: Position }
  | { readonly spline: readonly Position[] }
  | { readonly polyline: readonly Position[] }
);

export interface WireframeSettings {
  readonly vertices: readonly Position[] | Readonly<Record<string, Position>>;
  readonly edges?: readonly EdgeSettings[];
}

export const BLOCKS_KEY: KeyPath = ['mesh', 'blocks'];

/**
 * The vertices of a block mesh, numbered by labels, and the curves between them. In 2D each vertex
 * has two labels: one at the back, and one `vertexCount` higher at the front.
 */
export class Wireframe {
  readonly dimensions: 2 | 3;
  readonly vertexCount: number;
  private readonly names: string[];
  private readonly labels: Map<string, number>;
  private readonly positions: Vector[];
  private readonly curves = new Map<string, Curve>();

  constructor({ vertices, edges = [] }: WireframeSettings) {
    const entries = Object.entries(vertices);
    this.dimensions = entries[0]?.[1].length === 2 ? 2 : 3;
    this.vertexCount = entries.length;
    this.names = entries.map(([name]) => name);
    this.labels = new Map(this.names.map((name, label) => [name, label]));
    this.positions = entries.map(([name, position]) =>
      this.toVector(position, [...BLOCKS_KEY, 'vertices', name]),
    );
    edges.forEach((edge, index) => this.addCurve(edge, [...BLOCKS_KEY, 'edges', index]));
  }

  /** The labels of `count` different vertices. */
  labelsOf(names: readonly VertexName[], count: number, key: KeyPath): number[] {
    if (names.length !== count) {
      const problem = `In ${this.dimensions}D this takes ${count} vertices`;
      throw new SettingError(key, `${problem}, but the list has ${names.length}.`);
    }
    return names.map(String).map((name, index, all) => {
      if (all.indexOf(name) < index) {
        throw new SettingError(key, `Vertex ${name} is here twice. Name different vertices.`);
      }
      const label = this.labels.get(name);
      if (label !== undefined) return label;
      const advice = didYouMean(name, this.names) || ' Add it to "vertices"; a list counts from 0.';
      throw new SettingError(key, `There is no vertex "${name}".${advice}`);
    });
  }

  nameOf(label: number): string {
    return this.names[label % this.vertexCount];
  }

  /** Straight, unless the settings say otherwise. */
  curveBetween(from: number, to: number): Curve {
    const [start, end] = [from, to].map((label) => label % this.vertexCount);
    const curve =
      this.curves.get(`${start} ${end}`) ?? line(this.positions[start], this.positions[end]);
    if (this.dimensions === 3) return curve;

    const [startDepth, endDepth] = [from, to].map((label) =>
      label < this.vertexCount ? -0.5 : 0.5,
    );
    return {
      length: start === end ? 1 : curve.length,
      at: (fraction) => curve.at(fraction).with(2, startDepth + fraction * (endDepth - startDepth)),
    };
  }

  private addCurve(edge: EdgeSettings, key: KeyPath): void {
    const [from, to] = this.labelsOf(edge.between, 2, [...key, 'between']);
    if (this.curves.has(`${from} ${to}`)) {
      throw new SettingError(key, 'An earlier edge joins the same vertices. Remove one of them.');
    }
    const curve = this.makeCurve(edge, this.positions[from], this.positions[to], key);
    this.curves.set(`${from} ${to}`, curve).set(`${to} ${from}`, reverse(curve));
  }

  private makeCurve(edge: EdgeSettings, start: Vector, end: Vector, key: KeyPath): Curve {
    const knots = (positions: readonly Position[]): Vector[] => [
      start,
      ...positions.map((position) => this.toVector(position, key)),
      end,
    ];
    if ('spline' in edge) return spline(knots(edge.spline), [...key, 'spline']);
    if ('polyline' in edge) return polyline(knots(edge.polyline), [...key, 'polyline']);
    return 'centre' in edge
      ? arcAbout(start, this.toVector(edge.centre, key), end, [...key, 'centre'])
      : arcThrough(start, this.toVector(edge.through, key), end, [...key, 'through']);
  }

  private toVector(position: Position, key: KeyPath): Vector {
    if (position.length === this.dimensions) return [position[0], position[1], position[2] ?? 0];
    throw new SettingError(
      key,
      `A point here has ${position.length} coordinates, but the first vertex has ` +
        `${this.dimensions}. Give all of them two for a 2D mesh, or three for 3D.`,
    );
  }
}
