// The figures of the long validation, which verification-table.js gathers into the docs.
import { appendFileSync } from 'node:fs';
import { expect, inject } from 'vitest';

/**
 * Holds `value` to within `limit` of `reference`: as a share of it if `relative`. With a `bound`
 * of 'at least' or 'at most' there is no reference, and the value itself is held to the limit.
 */
export function record(row) {
  const { reference, value, limit, relative, bound } = row;
  const error = Math.abs(value - reference) / (relative ? Math.abs(reference) : 1);
  const isMet = { 'at least': value >= limit, 'at most': value <= limit }[bound] ?? error <= limit;
  appendFileSync(inject('verificationRows'), `${JSON.stringify({ ...row, error, isMet })}\n`);
  const wanted = bound ? `${bound} ${limit}` : `${reference} within ${limit}`;
  expect.soft(isMet, `${row.case}, ${row.quantity}: ${value}, against ${wanted}`).toBe(true);
}

/** Shorter ways to `record` the rows of one case. */
export function rowsOf(name, source) {
  const add = (quantity, row) => record({ case: name, source, quantity, ...row });
  return {
    /** For rows whose reference has another source. */
    from: (other) => rowsOf(name, other),
    within: (limit, quantity, value, reference = 0) => add(quantity, { value, reference, limit }),
    withinShare: (limit, quantity, value, reference) =>
      add(quantity, { value, reference, limit, relative: true }),
    atMost: (limit, quantity, value) => add(quantity, { value, limit, bound: 'at most' }),
    atLeast: (limit, quantity, value) => add(quantity, { value, limit, bound: 'at least' }),
  };
}
