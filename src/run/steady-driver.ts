import type { SteadyProgress, SteadySolver } from '../physics/model.js';
import { Checkpointer, type Bookmark, type RunParts } from './checkpointer.js';
import type { Driver, Work } from './driver.js';

/** Oversees the iteration to a steady state. */
export class SteadyDriver implements Driver {
  private readonly checkpointer: Checkpointer;

  /** `isSameCase` says whether any checkpoint is from this very case. */
  constructor(
    private readonly parts: RunParts,
    private readonly solver: SteadySolver,
    private readonly isSameCase: boolean,
  ) {
    this.checkpointer = new Checkpointer(parts, solver);
  }

  get work(): Work {
    return { steps: 0, time: 0, linearIterations: this.checkpointer.linearIterations };
  }

  /** A changed case takes the fields as its first guess, and starts its results anew. */
  resume(notice: (message: string) => void): Bookmark | undefined {
    const { checkpointer } = this;
    if (!checkpointer.restore(notice)) return undefined;
    notice('Resuming from the fields in the checkpoint.');
    if (this.isSameCase) return checkpointer.bookmark;
    checkpointer.linearIterations = 0;
    return undefined;
  }

  run(): boolean {
    const { checkpointer } = this;
    const { recorder, timing } = this.parts;
    const earlier = checkpointer.linearIterations;
    let isStopped = false;
    const goesOn = (progress: SteadyProgress): boolean => {
      checkpointer.linearIterations = earlier + progress.iterations;
      const iterations = checkpointer.linearIterations;
      recorder.addProgress(
        { ...progress, iterations },
        { ...this.work, fraction: progress.fraction },
      );
      const request = checkpointer.request();
      if (request === 'save' && !progress.isTrial) checkpointer.save(false);
      isStopped ||= request === 'stop';
      return !isStopped;
    };
    const written = timing.write.seconds;
    try {
      timing.solve.time(() => this.solver.solve(goesOn));
    } finally {
      timing.solve.seconds -= timing.write.seconds - written;
    }
    this.saveLastGood();
    return !isStopped;
  }

  saveLastGood(): void {
    const { recorder, timing } = this.parts;
    this.checkpointer.save(false);
    timing.write.time(() => {
      recorder.addHistories(0);
      recorder.addState(0, true);
    });
  }
}
