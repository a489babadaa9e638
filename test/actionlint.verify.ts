import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './support/running.js';
import { testNeeding } from './support/system.js';

testNeeding('actionlint', ['actionlint', '-version'])(
  'actionlint passes the workflow in the manual',
  () => {
    const [, workflow] = /```yaml\n(# \.github[^]*?)```/.exec(
      readFileSync(join(ROOT, 'docs/tutorial-gate.md'), 'utf8'),
    );
    expect(spawnSync('actionlint', ['-'], { input: workflow, encoding: 'utf8' })).toMatchObject({
      status: 0,
      stdout: '',
    });
  },
);
