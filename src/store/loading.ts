/* Reading the repository, and keeping what is shown in step with it. */
import { type Context, contextOf } from '../model/context.ts';
import { Knowledge } from '../model/knowledge.ts';
import { endpointsOf, type LiveRefs } from '../model/live.ts';
import { filledIn, outlineOf } from '../model/overview.ts';
import { Problem } from '../model/problem.ts';
import { rememberedRefs } from '../model/remote-refs.ts';
import type { Repository } from '../model/repository.ts';
import { line, warn } from '../text/span.ts';
import type { Answerer } from './ports.ts';
import type { Analysis, Store } from './state.ts';

const PROGRESS_EVERY_MS = 250;

/** With `sketch`, branches are left to be worked out as they are shown. */
export function analyse(context: Context, answerer: Answerer, sketch = false): Analysis {
  const { misses } = context.knowledge;
  const outline = outlineOf(context);
  let overview = sketch ? undefined : filledIn(outline);
  return {
    context,
    outline,
    get overview() {
      overview ??= filledIn(outline);
      return overview;
    },
    answerer,
    complete: !sketch && context.knowledge.misses === misses,
  };
}

export function analysisOf(store: Store): Analysis {
  const { analysis } = store.getState();
  if (!analysis) throw new Problem('no-repository', 'No repository is open.', 'Press R to read it again.');
  return analysis;
}

async function answerQuestions(store: Store, knowledge: Knowledge, answerer: Answerer): Promise<void> {
  const current = (): Analysis | null => {
    const { analysis } = store.getState();
    return analysis?.context.knowledge === knowledge ? analysis : null;
  };
  // Filling in the overview asks for every branch's counts, so that one walk serves them all.
  if (!current()?.overview) return;
  const fault = answerer.graphFault;
  let shown = Date.now();
  await answerer.answer(knowledge, (commitsWalked) => {
    if (Date.now() - shown < PROGRESS_EVERY_MS || !current()) return;
    shown = Date.now();
    store.setState({ commitsWalked });
  });
  const analysis = current();
  if (!analysis) return;
  store.setState(({ answers, notice }) => ({
    analysis: analysis.complete ? analysis : analyse(analysis.context, answerer),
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

/** Gathers what the model and the views ask in one turn into one round. */
function answerSoon(store: Store, knowledge: Knowledge, answerer: Answerer): () => void {
  let scheduled = false;
  return () => {
    if (scheduled) return;
    scheduled = true;
    setImmediate(() => {
      void answerQuestions(store, knowledge, answerer);
      // Cleared afterwards: what that asks before it takes the batch needs no round of its own.
      scheduled = false;
    });
  };
}

/** A check is void once a fetch or push has told something newer. */
function stillTrue(before: Context, after: Context): LiveRefs {
  const live = new Map(before.live);
  for (const remote of live.size > 0 ? after.remotes.all : []) {
    const endpoints = endpointsOf(remote).filter(({ key }) => live.has(key));
    if (endpoints.length === 0) continue;
    const [old, now] = [
      rememberedRefs(before.repo, before.remotes.find(remote.name) ?? remote).refs,
      rememberedRefs(after.repo, remote).refs,
    ];
    const moved = [...old.under('refs/'), ...now.under('refs/')].filter(
      ({ name }) => old.get(name)?.oid !== now.get(name)?.oid,
    );
    for (const { key } of endpoints) {
      const listing = live.get(key);
      if (moved.some(({ name }) => !listing?.ok || listing.refs.get(name)?.oid !== now.get(name)?.oid))
        live.delete(key);
    }
  }
  return live;
}

/** Counts between two commit ids last, unless history itself is cut or replaced differently. */
function sameHistory(before: Repository, after: Repository): boolean {
  const shape = ({ shallow, refs }: Repository): string => JSON.stringify([[...shallow], refs.under('refs/replace/')]);
  return shape(before) === shape(after);
}

async function read(store: Store): Promise<void> {
  const { runtime } = store;
  const { workspace, practice } = store.getState();
  const overtaken = (): boolean => store.getState().workspace !== workspace;
  if (!workspace) return;
  try {
    const [{ repo, answerer }, observation] = await Promise.all([
      workspace.read(),
      store.getState().lesson && practice?.observe(),
    ]);
    if (overtaken()) return;
    const before = store.getState().analysis?.context;
    const knowledge = before && sameHistory(before.repo, repo) ? before.knowledge.lasting() : new Knowledge();
    knowledge.onQuestion = answerSoon(store, knowledge, answerer);
    const context = contextOf(repo, knowledge);
    if (before) context.live = stillTrue(before, context);
    runtime.stopWatching?.();
    runtime.stopWatching = workspace.watch(repo, () => reload(store));
    const analysis = analyse(context, answerer, !before);
    if (!before) knowledge.onQuestion();
    store.setState(({ lesson }) => ({
      analysis,
      problem: null,
      now: Date.now(),
      lesson: lesson && observation ? { ...lesson, observation } : lesson,
    }));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (!overtaken()) store.setState({ analysis: null, problem: error, dialogs: [], filtering: false });
  }
}

/** Reads the repository from disk, after any reading under way. Cursors stay, and so does whatever is still known. */
export function reload(store: Store): Promise<void> {
  const { runtime } = store;
  runtime.reading = runtime.reading.then(() => read(store));
  return runtime.reading;
}

/** Holds keys back while short local work runs, so that each acts on what the one before it left. */
export async function holdingInput<T>(store: Store, work: () => Promise<T>): Promise<T> {
  const { runtime } = store;
  if (runtime.heldInput) return work();
  const held: (() => void)[] = [];
  runtime.heldInput = held;
  try {
    return await work();
  } finally {
    // Later, so that an error from the work is on the screen first.
    setImmediate(() => {
      runtime.heldInput = null;
      for (const replay of held) replay();
    });
  }
}
