/*
 * Compares a scan's worktrees on a second thread, while this one reads refs and works out situations. The thread only
 * saves time: until it is ready, and if it fails, the same code runs here.
 */
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { MOST_CONNECTIONS } from '../../model/limit.ts';
import { type Compared, compare, type Survey } from '../../reader/scan/compare.ts';
import { optimiseLess } from '../v8-flags.ts';

/** `serve.ts`, as the build has bundled it. */
declare const THREAD_SOURCE: string;

/** A thread would not repay its start for so few, and would delay the list's first rows. */
const DONE_ALONE = 16;
/** Waking a thread costs more than a small worktree does. With half of the open clones there, neither side waits. */
const BATCH = MOST_CONNECTIONS / 2;

export class Comparer {
  private thread: Worker | undefined;
  private ready = false;
  private asked = 0;
  private readonly unsent: Survey[] = [];
  /** Each is given null if no answer will come. */
  private readonly waiting: ((compared: Compared | null) => void)[] = [];

  async compare(survey: Survey): Promise<Compared> {
    if (this.asked++ === DONE_ALONE) this.start();
    if (!this.ready) return compare(survey);
    const count = this.unsent.push(survey);
    if (count === 1) setImmediate(() => this.send());
    if (count === BATCH) this.send();
    return (await new Promise<Compared | null>((resolve) => this.waiting.push(resolve))) ?? compare(survey);
  }

  stop(): void {
    void this.thread?.terminate();
    this.thread = undefined;
    this.setReady(false);
    for (const resolve of this.waiting.splice(0)) resolve(null);
  }

  private start(): void {
    if (availableParallelism() < 2) return;
    try {
      const threads: typeof import('node:worker_threads') = require('node:worker_threads');
      this.thread = new threads.Worker(THREAD_SOURCE, { eval: true, env: {}, execArgv: [] });
    } catch {
      // Node's permission model forbids threads, and a limit on processes counts them.
      return;
    }
    this.thread.on('message', (answers: Compared[]) => {
      if (answers.length === 0 && this.thread) this.setReady(true);
      for (const compared of answers) this.waiting.shift()?.(compared);
    });
    for (const end of ['error', 'exit']) this.thread.on(end, () => this.stop());
  }

  private setReady(ready: boolean): void {
    if (ready !== this.ready) optimiseLess(ready);
    this.ready = ready;
  }

  private send(): void {
    if (this.unsent.length > 0) this.thread?.postMessage(this.unsent.splice(0));
  }
}
