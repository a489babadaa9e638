import { balanceOf, type Balance } from '../../../fv/time/ledger.js';
import type { Archive } from '../../../support/archive.js';
/** Keeps account of a conserved quantity, over all ranks. */
export class Account {
  /** Each list has what came through the boundaries, and then what sources made. */
  private books = { initial: NaN, totals: [0, 0], lastRates: [0, 0] };

  constructor(private readonly name: string) {}

  open(content: number): void {
    this.books.initial = content;
  }

  /** What the mesh should hold. */
  get expected(): number {
    const { initial, totals } = this.books;
    return initial + totals[0] + totals[1];
  }

  /** A backward difference counts the `share` of the new `rates`, and takes the rest from the last step. */
  addStep(size: number, rates: readonly number[], share = 1): void {
    const { initial, totals, lastRates } = this.books;
    const means = rates.map((rate, k) => share * rate + (1 - share) * lastRates[k]);
    this.books = {
      initial,
      totals: totals.map((total, k) => total + size * means[k]),
      lastRates: means,
    };
  }

  /** For the whole body, of which the mesh is one in `multiplicity` parts. */
  balance(content: number, multiplicity: number): Balance {
    const [boundaries, sources] = this.books.totals.map((total) => total * multiplicity);
    return balanceOf(boundaries + sources, sources, (content - this.books.initial) * multiplicity);
  }

  persist(archive: Archive): void {
    this.books = archive.value(`account.${this.name}`, this.books);
  }
}
