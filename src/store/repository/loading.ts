/* Reading the repository, and keeping what is shown in step with it. */

import { type Context, contextOf } from '../../model/context.ts';
import { Knowledge } from '../../model/knowledge.ts';
import { endpointsOf, type LiveRefs } from '../../model/live.ts';
import { Problem } from '../../model/problem.ts';
import { rememberedRefs } from '../../model/remote-refs.ts';
import type { Repository } from '../../model/repository.ts';
import type { Workspace } from '../ports.ts';
import type { Analysis, State, Store } from '../state.ts';
import { analyseGradually, keepAnswering, sketch } from './counting.ts';

const nothingOpen = (): Problem => new Problem('no-repository', 'No repository is open.', 'Press R to read it again.');

export function analysisOf(store: Store): Analysis {
  const { analysis } = store.getState();
  if (!analysis) throw nothingOpen();
  return analysis;
}

export function workspaceOf(store: Store): Workspace {
  const { workspace } = store.getState();
  if (!workspace) throw nothingOpen();
  return workspace;
}

/** Resolves once the reader has answered enough for `ready` to hold. */
export function whenAnswered(store: Store, ready: (state: State) => boolean): Promise<void> {
  return new Promise((resolve) => {
    const look = (state: State): void => {
      if (!ready(state)) return;
      stop();
      resolve();
    };
    const stop = store.subscribe(look);
    look(store.getState());
  });
}

/** Runs a piece of the model until it has nothing left to ask. */
export async function settle<T>(store: Store, compute: (context: Context) => T): Promise<T> {
  for (;;) {
    const { context } = analysisOf(store);
    const { misses } = context.knowledge;
    const result = compute(context);
    if (context.knowledge.misses === misses) return result;
    const { answers, analysis } = store.getState();
    await whenAnswered(store, (state) => state.answers !== answers || state.analysis !== analysis);
  }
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

/** A new reading, with what is still known from the one before. */
function contextAfter(before: Context, repo: Repository): Context {
  const context = contextOf(repo, sameHistory(before.repo, repo) ? before.knowledge.lasting() : new Knowledge());
  return { ...context, live: stillTrue(before, context) };
}

async function read(store: Store): Promise<void> {
  const { runtime } = store;
  const { workspace, practice } = store.getState();
  const overtaken = (): boolean => store.getState().workspace !== workspace;
  if (!workspace) return;
  try {
    const [{ repo, answerer, journal }, observation] = await Promise.all([
      workspace.read(),
      store.getState().lesson && practice?.observe(),
    ]);
    if (overtaken()) return;
    runtime.stopWatching?.();
    runtime.stopWatching = workspace.watch(repo, () => reload(store));
    let before: Context | undefined;
    let analysis: Analysis;
    // A check that answers meanwhile must not be lost.
    do {
      before = store.getState().analysis?.context;
      analysis = before
        ? await analyseGradually(contextAfter(before, repo), answerer)
        : sketch(contextOf(repo, new Knowledge()), answerer);
      if (overtaken()) return;
    } while (store.getState().analysis?.context !== before);
    keepAnswering(store, analysis);
    store.setState(({ lesson }) => ({
      analysis,
      journal,
      problem: null,
      now: Date.now(),
      commitsWalked: 0,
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
  runtime.holders++;
  runtime.heldInput ??= [];
  try {
    return await work();
  } finally {
    // Later, so that an error from the work is on the screen first, and work that follows at once keeps the hold.
    setImmediate(() => {
      if (--runtime.holders > 0) return;
      const held = runtime.heldInput ?? [];
      runtime.heldInput = null;
      for (const replay of held) replay();
    });
  }
}
