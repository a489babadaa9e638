// The horizontal channels of Ferreira (2019): Poiseuille flow for 30 s, and then gravity.
import { test } from 'vitest';
import { flowByCommand } from '../../support/flows.js';
import { recordBooks, settingsOf } from '../../support/phases.js';
import { rowsOf } from '../../support/verification.js';

/** A channel at full size takes up to half of this on a slow machine. */
const HOUR_MS = 3_600_000;

/** `gatherings` gives the side at which each phase collects. */
async function verifyChannel(number, gradient, gatherings, set = {}) {
  const { mesh, initial } = settingsOf(`channel-hc${number}`);
  const [along, across] = set['mesh.box.cells'] ?? mesh.box.cells;
  const { summary, table, cells } = await flowByCommand(`channel-hc${number}`, set, 1);
  const rows = rowsOf(
    `Channel HC${number} of Ferreira (2019), ${along} × ${across}`,
    'Poiseuille flow',
  );
  const level = table('probes').findLast(({ time }) => time <= 30);
  rows.withinShare(0.01, 'Peak velocity', level['middle.velocity.carrier.x'], 0.15);
  const fall = level['middle.pressure'] - level['downstream.pressure'];
  rows.withinShare(0.01, '−dp/dx', fall / 0.5, gradient);
  const column = Math.floor((1.65 / 1.8) * along);
  for (const [name, side] of Object.entries(gatherings)) {
    const cell = column + (side === 'roof' ? (across - 1) * along : 0);
    const share = cells()[`fraction.${name}`][cell] / initial.fractions[name];
    rows
      .from('Ferreira (2019), as a trend')
      .atLeast(1.05, `${name} at the ${side}, over its feed`, share);
  }
  recordBooks(rows, summary);
}

test.each([
  [1, 92.16, { heavy: 'floor' }],
  [2, 17.28, { light: 'roof' }],
  [3, 23.04, { thin: 'floor' }],
  [4, 92.16, { fine: 'floor' }],
])(
  'channel HC%i',
  (number, gradient, gatherings) => verifyChannel(number, gradient, gatherings),
  HOUR_MS,
);

test('channel HC5, cut down', () =>
  verifyChannel(
    5,
    37.44,
    { light: 'roof', thin: 'floor' },
    { 'mesh.box.cells': [90, 20], time: { end: 70, step: 0.05 } },
  ));

test('every step converges under high drag', async () => {
  const set = {
    time: { end: 2, step: 0.05 },
    gravity: [0, -9.8],
    'solver.tolerance': 1e-8,
  };
  const { summary, table } = await flowByCommand('channel-hc4', set, 2);
  const rows = rowsOf('Channel HC4 of Ferreira (2019), to 1e-8', 'Convergence');
  const residuals = table('residuals').map(({ residual }) => residual);
  rows.atMost(1e-8, 'Residual of any step', Math.max(...residuals));
  rows.atMost(0, 'Steps tried again', summary.retries);
});
