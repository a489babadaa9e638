// The turbulent cases of Bartholomew (2017), and of Oliveira and Issa (2003).
import { test } from 'vitest';
import { flow, flowByCommand, zerosOf } from '../../support/flows.js';
import { recordBooks, settingsOf } from '../../support/phases.js';
import { maxDifference } from '../../support/running.js';
import { rowsOf } from '../../support/verification.js';

/** The air of a particle-laden example, alone. */
function airAlone(name, boundaries) {
  const { mesh, phases, probes, lines } = settingsOf(name);
  const open = { outlet: { pressure: 0 }, '*': 'wall' };
  const turbulence = { model: 'kEpsilon' };
  return {
    mesh,
    material: phases.air,
    turbulence,
    boundaries: { ...boundaries, ...open },
    probes,
    lines,
  };
}
const withoutPhases = ({ velocity, turbulence }) => ({ velocity, turbulence });

test('beads fall over a step', async () => {
  const inlet = withoutPhases(settingsOf('particle-step').boundaries.inlet);
  const alone = await flow(airAlone('particle-step', { inlet }));
  const rows = rowsOf('Particle-laden step of Bartholomew (2017)', 'The paper');
  rows.withinShare(
    0.03,
    'Speed of air alone at the step, m/s',
    alone.summary.probes.step.velocity[0],
    10.5,
  );
  const length = zerosOf(alone.table('lines'), 'velocity.x').at(-1) / 0.0267;
  rows.withinShare(0.15, 'Its reattachment, in step heights', length, 7);
  const { patches } = (await flowByCommand('particle-step', {}, 1)).summary;
  const [entering, leaving] = [patches.inlet, patches.outlet].map(
    (patch) => patch['flowRate.beads'],
  );
  rows.from('Conservation').withinShare(1e-3, 'Beads that leave, m³/s', -leaving, entering);
});

test('a laden jet stops behind a bluff body', async () => {
  const { jet, coflow } = settingsOf('bluff-body').boundaries;
  const alone = await flow(
    airAlone('bluff-body', { jet: withoutPhases(jet), coflow: withoutPhases(coflow) }),
  );
  const rows = rowsOf('Bluff body of Bartholomew (2017)', 'Borée et al. (2001), in the paper');
  rows.withinShare(
    0.2,
    'Where air alone stops, m',
    zerosOf(alone.table('lines'), 'velocity.x')[0],
    0.1125,
  );
  const { table, summary } = await flowByCommand('bluff-body', {}, 1);
  const axis = table('lines');
  const [air, beads] = ['air', 'beads'].map((name) => zerosOf(axis, `velocity.${name}.x`)[0]);
  rows.atLeast(0, 'How much later the beads stop, m', beads - air);
  const peak = axis.reduce((most, row) =>
    row['fraction.beads'] > most['fraction.beads'] ? row : most,
  );
  rows.within(0.03, 'Where the beads are densest, m', peak.x, 0.15);
  recordBooks(rows, summary);
});

test('the expansion becomes steady', async () => {
  const { patches } = (await flowByCommand('pipe-expansion', {}, 1)).summary;
  const [entering, leaving] = [patches.inlet, patches.outlet].map((patch) => patch['flowRate.air']);
  const rows = rowsOf('Pipe expansion of Oliveira and Issa (2003), steady', 'Conservation');
  rows.withinShare(1e-3, 'Air that leaves, m³/s', -leaving, entering);
});

test('one equation for the fractions and two agree in the expansion', async () => {
  const solve = (rule) =>
    flowByCommand('pipe-expansion', { 'schemes.fractions': rule, time: { end: 2, courant: 1 } }, 1);
  const [one, two] = [await solve('single'), await solve('renormalised')];
  const rows = rowsOf('Pipe expansion of Oliveira and Issa (2003)', 'The method of one equation');
  rows.within(
    0.01,
    'Fraction by two equations, at 2 s',
    maxDifference(two.cells()['fraction.air'], one.cells()['fraction.air']),
  );
});
