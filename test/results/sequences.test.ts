import { test } from 'vitest';
import { playSequences } from './sequences.js';

test('2 random sequences of runs, kills and resumes lose and mix nothing', () =>
  playSequences(22, 2));
