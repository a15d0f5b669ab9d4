/* `a`: the ways out for what is in front of the user. */

import { fixOf, hasFix } from '../../advice/doctor/finding.ts';
import { joinOf } from '../../advice/previews/verdict.ts';
import { commandsOfWay, transfer, type Way } from '../../advice/way.ts';
import { refusal } from '../../edit/recipe.ts';
import { commandLines } from '../../explain/journal.ts';
import { previewCommand } from '../../explain/preview.ts';
import type { Context } from '../../model/context.ts';
import type { Preview } from '../../model/preview.ts';
import { HEADS, shortName } from '../../model/refname.ts';
import { dim, type Line, line, strong } from '../../text/span.ts';
import { previewAdvice } from '../banner.ts';
import { openDialog } from '../dialogs/actions.ts';
import { situationIn } from '../overview/situations.ts';
import { runPreview } from '../preview/run.ts';
import { analysisOf, holdingInput, whenAnswered } from '../repository/loading.ts';
import { currentPreview, findingsOf, selected } from '../selectors.ts';
import type { Choice, State, Store } from '../state.ts';
import { reviewWay } from './run.ts';

const MOST_EVIDENCE = 4;

export function offerWays(
  store: Store,
  title: string,
  intro: readonly Line[],
  ways: readonly Way[],
  about: string | null = null,
): void {
  const { repo } = analysisOf(store).context;
  const choices = ways.map((way): Choice => {
    const commands = commandsOfWay(repo, way);
    const body = commands.length > 0 ? commandLines(commands) : [line(dim('Only you can take this step.'))];
    return {
      label: line(way.goal),
      cut: 'end',
      detail: () => [...(way.goal.length > store.getState().columns - 6 ? [line(way.goal)] : []), ...body],
      copy: commands.join('\n'),
      pick: commands.length > 0 ? () => reviewWay(store, way, { repo, about }) : undefined,
    };
  });
  if (choices.length > 0) openDialog(store, { mode: 'choice', title, intro, choices, picking: 'review' });
  else openDialog(store, { mode: 'page', title, body: [...intro, line(dim('Nothing needs doing.'))], checks: true });
}

/** In Branches the selected one; elsewhere null, for what is checked out. */
export const branchInFocus = (state: State): string | null =>
  (state.screen === 'overview' && state.pane === 'branches' && selected(state, 'branches')?.state().ref) || null;

export async function openWays(store: Store): Promise<void> {
  const start = store.getState();
  const advice = start.screen === 'preview' ? previewAdvice(start) : null;
  if (advice) return offerWays(store, 'Ways out', [advice.verdict], advice.ways);
  const ref = branchInFocus(start);
  const elsewhere = (state: State): boolean =>
    state.screen !== start.screen || state.dialogs.length > 0 || !state.analysis;
  // At once if it is known, so that an Enter typed ahead meets the list.
  if (situationIn(start, ref) === null)
    await whenAnswered(store, (state) => elsewhere(state) || situationIn(state, ref) !== null);
  const situation = elsewhere(store.getState()) ? null : situationIn(store.getState(), ref);
  if (!situation) return;
  const { name, summary, evidence, ways } = situation;
  const intro = [line(strong(summary)), ...evidence.slice(0, MOST_EVIDENCE).map((sentence) => line(dim(sentence)))];
  offerWays(store, `Ways out · ${name ?? 'HEAD'}`, intro, ways, ref);
}

/** A pull that merges or rebases can stop at a conflict, so it is run as a way. null for any other command. */
function joiningPull(context: Context, preview: Preview): Way | null {
  const join = joinOf(context, preview);
  const { counts, replayed, heads = [], divergence } = preview.integration ?? {};
  const [head] = heads;
  const modelled = preview.line.flags.every(({ name, on, modelled }) => modelled && !(name === 'dry-run' && on));
  if (!join || !counts || !head?.src || !modelled) return null;
  const names = { ourName: shortName(context.repo.head.ref ?? 'HEAD'), theirName: `their ${shortName(head.src)}` };
  return {
    goal: previewCommand(preview),
    steps: [transfer('pull', ...preview.words)],
    assumes: { remote: head.place.remote.name, ref: head.src, tracking: null, oid: head.newOid ?? '' },
    joins: [join],
    shape: {
      ...counts,
      ...names,
      related: divergence?.base !== null,
      after: join.how === 'merge' ? 'merge' : 'rebase',
      replayed: replayed?.length ?? counts.ahead,
    },
  };
}

/** `x`. */
export async function runWhatIsPreviewed(store: Store): Promise<void> {
  await holdingInput(store, () => whenAnswered(store, (state) => !currentPreview(state)?.pending));
  const { context } = analysisOf(store);
  const preview = currentPreview(store.getState());
  const way = preview && joiningPull(context, preview);
  return way ? reviewWay(store, way, { repo: context.repo, about: null }) : runPreview(store);
}

/** A finding may be listed before its cause is known, and a reload works that out again. */
function fixIsKnown(state: State): boolean {
  const knowledge = state.analysis?.context.knowledge;
  const misses = knowledge?.misses;
  return (
    !knowledge || hasFix(selected(state, 'findings')) || (findingsOf(state) !== null && knowledge.misses === misses)
  );
}

/** Enter on a finding. */
export async function fixFinding(store: Store): Promise<void> {
  await holdingInput(store, () => whenAnswered(store, fixIsKnown));
  const found = selected(store.getState(), 'findings');
  if (!hasFix(found)) throw refusal('No fix is safe here.', 'Only you can decide this one.');
  const { repo } = analysisOf(store).context;
  const about = repo.refs.get(HEADS + found.subject)?.name ?? null;
  const fix = found.ways.length === 1 && fixOf(found);
  return fix
    ? reviewWay(store, fix, { repo, about })
    : offerWays(store, `Ways out · ${found.subject}`, [line(found.message)], found.ways, about);
}
