import {
  exchangeGradients,
  GRADIENT_WIDTH,
  type Gradients,
} from '../../fv/gradients/cell-gradients.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { deliver } from '../../parallel/communicator.js';
import type { Component } from '../model.js';
import type { Flow } from './flow.js';

const VALUE = GRADIENT_WIDTH - 1;

/** u, v and p at the centres of the cells that the run's own partition gives this rank. */
export class CellFields {
  readonly components: readonly Component[];
  private readonly gradients: readonly Gradients[];

  constructor(
    private readonly mesh: Subdomain,
    private readonly flow: Flow,
  ) {
    this.gradients = [0, 1, 2].map(() => mesh.newCellArray(GRADIENT_WIDTH));
    this.components = this.gradients.map((gradients) => ({
      owned: () =>
        new Float64Array(mesh.cellCount).map((_, k) => gradients[GRADIENT_WIDTH * k + VALUE]),
      read: () => ({ gradients, isUnbounded: true }),
    }));
  }

  /** Fetches them from the strips. Collective. */
  update(): void {
    const { mesh, flow } = this;
    const { comm, globalCell } = mesh;
    const { strip, pressure } = flow;
    const [columns] = strip.grid.cells;
    let sum = 0;
    strip.eachCell((slot) => void (sum += pressure[slot]));
    const level = comm.sum(sum) / mesh.totalCells;

    const wanted = new Map<number, number[]>();
    globalCell.forEach((number, cell) => {
      const owner = strip.ownerOf(number);
      if (!wanted.has(owner)) wanted.set(owner, []);
      wanted.get(owner)?.push(cell);
    });
    const requests = deliver(
      comm,
      mapValues(wanted, (cells) => Int32Array.from(cells, (cell) => globalCell[cell])),
    );
    this.gradients.forEach((gradients, component) => {
      const replies = mapValues(requests, (numbers) => {
        const reply = new Float64Array(GRADIENT_WIDTH * numbers.length);
        numbers.forEach((number, k) => {
          const place = [number % columns, Math.floor(number / columns)];
          const found =
            component < 2 ? velocityIn(flow, component, place) : pressureIn(flow, place, level);
          reply.set(found, GRADIENT_WIDTH * k);
        });
        return reply;
      });
      comm.send(replies, (owner, reply) =>
        wanted.get(owner)?.forEach((cell, k) => {
          gradients.set(
            reply.subarray(GRADIENT_WIDTH * k, GRADIENT_WIDTH * (k + 1)),
            GRADIENT_WIDTH * cell,
          );
        }),
      );
      exchangeGradients(mesh, gradients);
    });
  }
}

const mapValues = <From, To>(map: Map<number, From>, f: (value: From) => To): Map<number, To> =>
  new Map([...map].map(([key, value]) => [key, f(value)]));

/** A component's gradient and value. */
function velocityIn({ strip, velocity }: Flow, axis: number, place: number[]): number[] {
  const { steps, grid } = strip;
  const values = velocity[axis];
  const other = 1 - axis;
  const slot = strip.slot(place[0], place[1]);
  const centred = (at: number): number => 0.5 * (values[at] + values[at + steps[axis]]);
  const onSide = (direction: number): number => {
    const line = place[other] + direction;
    const beyond = centred(slot + direction * steps[other]);
    return line < 0 || line === grid.cells[other] ? beyond : 0.5 * (centred(slot) + beyond);
  };
  const gradients = [0, 0, 0, centred(slot)];
  gradients[axis] = (values[slot + steps[axis]] - values[slot]) / grid.spacing[axis];
  gradients[other] = (onSide(1) - onSide(-1)) / grid.spacing[other];
  return gradients;
}

/** Its gradient, which is one-sided at the boundary, and its value above `level`. */
function pressureIn({ strip, pressure }: Flow, place: number[], level: number): number[] {
  const { steps, grid } = strip;
  const slot = strip.slot(place[0], place[1]);
  const gradient = place.map((index, axis) => {
    const back = Number(index > 0);
    const ahead = Number(index + 1 < grid.cells[axis]);
    const rise = pressure[slot + ahead * steps[axis]] - pressure[slot - back * steps[axis]];
    return rise / ((back + ahead) * grid.spacing[axis]);
  });
  return [...gradient, 0, pressure[slot] - level];
}
