import type { Knowledge } from './knowledge.ts';
import { pace } from './pace.ts';
import { AT_ONCE, type Work } from './work.ts';

/** So many items are still handled at once, while the slice lasts. */
const IF_QUICK = 4000;

/**
 * The result of work that may be long, for a view that cannot wait. Like a question to Knowledge, reading it counts
 * as a miss until it is final. Work that lacked an answer is done again once something has been learnt.
 */
export class Gradual<Result> {
  private result: Result | undefined;
  private state: 'lacking' | 'running' | 'final' | 'dropped' = 'lacking';
  private learnt = -1;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly begin: () => Work<Result>,
  ) {}

  /** undefined until the work has been through once. */
  read(): Result | undefined {
    if (this.state === 'lacking' && this.learnt !== this.knowledge.learnt) this.start();
    if (this.state !== 'final') this.knowledge.misses++;
    return this.result;
  }

  drop(): void {
    this.state = 'dropped';
  }

  private start(): void {
    const work = this.once();
    this.learnt = this.knowledge.learnt;
    const goesOn = (items: number): boolean => items < AT_ONCE || (items < IF_QUICK && !pace.due);
    // With nobody to tell later, there is only now.
    for (let items = 0; goesOn(items) || !this.knowledge.onQuestion; ) {
      const step = work.next();
      if (step.done) return;
      items += step.value;
    }
    this.state = 'running';
    void this.goOn(work);
  }

  private *once(): Work<void> {
    const { result, lacking } = yield* this.knowledge.watching(this.begin());
    this.result = result;
    this.state = lacking ? 'lacking' : 'final';
  }

  private async goOn(work: Work<void>): Promise<void> {
    await pace.rest();
    while (this.state === 'running' && !work.next().done) if (pace.due) await pace.rest();
    if (this.state === 'dropped') return;
    // Its own end is no reason to begin again.
    this.learnt++;
    this.knowledge.learnt++;
    this.knowledge.onQuestion?.();
  }
}
