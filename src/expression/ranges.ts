/** The values that a physical quantity may take, and how a message says so. */
export const ranges = {
  any: { allows: Number.isFinite, expected: 'in the range of finite numbers' },
  positive: { allows: (value: number) => value > 0 && value < Infinity, expected: 'above 0' },
  nonNegative: {
    allows: (value: number) => value >= 0 && value < Infinity,
    expected: 'at 0 or above',
  },
  fraction: { allows: (value: number) => value >= 0 && value <= 1, expected: 'from 0 to 1' },
};

export type Range = keyof typeof ranges;
