import { test } from 'vitest';
import { playSequences } from './sequences.js';

test('25 random sequences of runs, kills and resumes lose and mix nothing', () =>
  playSequences(23, 25));
