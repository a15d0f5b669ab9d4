/* Working out the overview, and having its questions answered, without holding up the keys. */
import type { Context } from '../../model/context.ts';
import type { Knowledge } from '../../model/knowledge.ts';
import { filledIn, type Outline, type Overview, outlineOf } from '../../model/overview.ts';
import { pace } from '../../model/pace.ts';
import { line, warn } from '../../text/span.ts';
import type { Answerer } from '../ports.ts';
import type { Analysis, Store } from '../state.ts';

const PROGRESS_EVERY_MS = 250;

/** Branches are left to be worked out as they are shown. */
export function sketch(context: Context, answerer: Answerer): Analysis {
  const outline = outlineOf(context);
  let overview: Overview | undefined;
  return {
    context,
    outline,
    get overview() {
      overview ??= filledIn(outline);
      return overview;
    },
    answerer,
    complete: false,
  };
}

export function analyse(context: Context, answerer: Answerer): Analysis {
  const { misses } = context.knowledge;
  const { outline, overview } = sketch(context, answerer);
  return { context, outline, overview, answerer, complete: context.knowledge.misses === misses };
}

/** Works out every branch, a slice at a time. True if none of them lacked an answer. */
async function fillIn({ rows }: Outline, knowledge: Knowledge): Promise<boolean> {
  let complete = true;
  for (const row of rows) {
    const { misses } = knowledge;
    row.state();
    complete &&= knowledge.misses === misses;
    if (pace.due) await pace.rest();
  }
  return complete;
}

export async function analyseGradually(context: Context, answerer: Answerer): Promise<Analysis> {
  const analysis = sketch(context, answerer);
  const complete = await fillIn(analysis.outline, context.knowledge);
  return { ...analysis, complete };
}

/** Answers the questions about one reading of the repository, for as long as that is the one on the screen. */
class Counter {
  private gathering = false;

  constructor(
    private readonly store: Store,
    private readonly knowledge: Knowledge,
    private readonly answerer: Answerer,
  ) {}

  /** Gathers what the model and the views ask into one round. */
  async round(): Promise<void> {
    if (this.gathering) return;
    this.gathering = true;
    await pace.rest();
    if (this.shown?.complete && this.store.getState().moving) await this.cursorAtRest();
    const { shown } = this;
    if (!shown) return;
    // Every branch asks for its counts first, so that one walk serves them all.
    if (!shown.complete) await fillIn(shown.outline, this.knowledge);
    this.gathering = false;
    const { answerer, store } = this;
    const fault = answerer.graphFault;
    await this.answer();
    const analysis = await this.analyseAgain();
    if (!analysis) return;
    store.setState(({ answers, notice }) => ({
      analysis,
      answers: answers + 1,
      commitsWalked: 0,
      notice:
        answerer.graphFault === fault
          ? notice
          : line(
              warn(`! The commit-graph is not used, because ${answerer.graphFault}. git commit-graph write renews it.`),
            ),
    }));
  }

  private cursorAtRest(): Promise<void> {
    return new Promise((resolve) => {
      const stop = this.store.subscribe(({ moving }) => {
        if (moving) return;
        stop();
        // After the views have asked again.
        setImmediate(resolve);
      });
    });
  }

  private get shown(): Analysis | null {
    const { analysis } = this.store.getState();
    return analysis?.context.knowledge === this.knowledge ? analysis : null;
  }

  private answer(): Promise<void> {
    let told = Date.now();
    return this.answerer.answer(this.knowledge, (commitsWalked) => {
      if (!this.shown) throw new Error('The repository has been read again.');
      if (Date.now() - told < PROGRESS_EVERY_MS) return;
      told = Date.now();
      this.store.setState({ commitsWalked });
    });
  }

  /** Starts over if a check or another round changes what is shown meanwhile. */
  private async analyseAgain(): Promise<Analysis | null> {
    const { shown } = this;
    if (!shown || shown.complete) return shown;
    const analysis = await analyseGradually(shown.context, this.answerer);
    return this.shown === shown ? analysis : this.analyseAgain();
  }
}

/** To be called as the analysis goes into the store. */
export function keepAnswering(store: Store, { context: { knowledge }, answerer, complete }: Analysis): void {
  const counter = new Counter(store, knowledge, answerer);
  knowledge.onQuestion = () => void counter.round();
  if (!complete || knowledge.hasOpenQuestions) knowledge.onQuestion();
}
