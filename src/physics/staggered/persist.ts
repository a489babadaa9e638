import type { Subdomain } from '../../mesh/subdomain.js';
import { Gather } from '../../parallel/gather.js';
import type { Archive } from '../../support/archive.js';
import { countFrom } from '../../support/count-from.js';
import type { Flow } from './flow.js';

/** Saves or restores each cell's pressure, and the velocities on its west and south faces. Collective. */
export function persistFlow(
  { strip, velocity, pressure }: Flow,
  mesh: Subdomain,
  archive: Archive,
): void {
  const { comm, globalCell, totalCells } = mesh;
  const slots: number[] = [];
  strip.eachCell((slot) => void slots.push(slot));
  const first = strip.firstRow * strip.grid.cells[0];
  // An archive goes by the run's own partition, which is not that into strips.
  const byStrip = new Gather(comm, countFrom(first, slots.length), totalCells);
  const byCell = new Gather(comm, globalCell, totalCells);
  const fields = { westVelocity: velocity[0], southVelocity: velocity[1], pressure };
  for (const [name, values] of Object.entries(fields)) {
    const inStrip = Float64Array.from(slots, (slot) => values[slot]);
    const inCells = new Float64Array(mesh.cellCount);
    byCell.distribute(inCells, byStrip.collect([inStrip]).values);
    archive.cells(name, inCells);
    if (!archive.isRestoring) continue;
    byStrip.distribute(inStrip, byCell.collect([inCells]).values);
    slots.forEach((slot, k) => (values[slot] = inStrip[k]));
  }
}
