import { exchangeSlopes, SLOPE_WIDTH, type Slopes } from '../../fv/gradients/slopes.js';
import type { Subdomain } from '../../mesh/subdomain.js';
import { deliver } from '../../parallel/communicator.js';
import type { Component } from '../model.js';
import type { Flow } from './flow.js';

const VALUE = SLOPE_WIDTH - 1;

/** u, v and p at the centres of the cells that the run's own partition gives this rank. */
export class CellFields {
  readonly components: readonly Component[];
  private readonly slopes: readonly Slopes[];

  constructor(
    private readonly mesh: Subdomain,
    private readonly flow: Flow,
  ) {
    this.slopes = [0, 1, 2].map(() => mesh.newCellArray(SLOPE_WIDTH));
    this.components = this.slopes.map((slopes) => ({
      owned: () => new Float64Array(mesh.cellCount).map((_, k) => slopes[SLOPE_WIDTH * k + VALUE]),
      read: () => ({ slopes, isUnbounded: true }),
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
    this.slopes.forEach((slopes, component) => {
      const replies = mapValues(requests, (numbers) => {
        const reply = new Float64Array(SLOPE_WIDTH * numbers.length);
        numbers.forEach((number, k) => {
          const place = [number % columns, Math.floor(number / columns)];
          const found =
            component < 2 ? velocityIn(flow, component, place) : pressureIn(flow, place, level);
          reply.set(found, SLOPE_WIDTH * k);
        });
        return reply;
      });
      comm.send(replies, (owner, reply) =>
        wanted.get(owner)?.forEach((cell, k) => {
          slopes.set(reply.subarray(SLOPE_WIDTH * k, SLOPE_WIDTH * (k + 1)), SLOPE_WIDTH * cell);
        }),
      );
      exchangeSlopes(mesh, slopes);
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
  const slopes = [0, 0, 0, centred(slot)];
  slopes[axis] = (values[slot + steps[axis]] - values[slot]) / grid.spacing[axis];
  slopes[other] = (onSide(1) - onSide(-1)) / grid.spacing[other];
  return slopes;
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
