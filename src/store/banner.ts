/* The lines above a screen: where things stand, and what to type next. */

import { adviceOn, type PreviewAdvice } from '../advice/previews/verdict.ts';
import { CAVEAT, stopSentences, tallyOf } from '../advice/scan/words.ts';
import type { Way } from '../advice/way.ts';
import { NEXT_ROWS, nextLines } from '../advice/way-text.ts';
import { tidyTally } from '../edit/tidy.ts';
import type { Repository } from '../model/repository.ts';
import { lineWidth, shorten, spread, wrap } from '../text/layout.ts';
import { accent, BLANK, dim, type Line, line, plural, strong, warn } from '../text/span.ts';
import { memo } from './memo.ts';
import { situationIn } from './overview/situations.ts';
import { listedClones, needsNoRepository, workedPreview } from './selectors.ts';
import type { Screen, State } from './state.ts';
import { markedMoves, tidyPlan } from './tidy/plan.ts';

const LOOKING = [line(dim('Looking…')), BLANK];
const MARGINS = 2;
/** On a shorter screen the panes need every row. */
const LEAST_ROWS = 16;

export const previewAdvice = memo(
  (state) => [state.analysis?.context, workedPreview(state), state.now, state.answers],
  (context, preview, now, _answers): PreviewAdvice | null =>
    context && preview ? adviceOn(context, preview, now) : null,
);

function wayLines(repo: Repository, ways: readonly Way[], width: number, rows: number, withKey: boolean): Line[] {
  const [way] = ways;
  if (!way) return [];
  const [first = BLANK, ...rest] = nextLines(repo, way, width, rows);
  const runs = way.steps.length > 0;
  const hint = line(
    accent('a'),
    dim(ways.length > 1 ? `  other ways${runs ? ', or run' : ''}` : runs ? '  run it' : '  more'),
  );
  const fits = withKey && lineWidth(first) + lineWidth(hint) + 2 <= width;
  return [
    fits ? spread(first, hint, Math.min(width, Math.max(78, lineWidth(first) + lineWidth(hint) + 4))) : first,
    ...rest,
  ];
}

const overviewBanner = memo(
  (state) => [state.analysis?.context.repo, situationIn(state, null), state.columns - MARGINS],
  (repo, situation, width): Line[] => {
    if (!repo || !situation) return LOOKING;
    const { summary, tone, ways, evidence } = situation;
    const verdict = line({ text: summary, tone: tone === 'bad' ? 'bad' : 'strong' });
    const [first = BLANK, ...rest] = wrap(verdict, width);
    const next = wayLines(repo, ways, width, NEXT_ROWS, true);
    const idle = 'Nothing needs doing.';
    const whole = line(dim([idle, evidence[0]].join(' ')));
    const calm = lineWidth(whole) <= width ? whole : line(dim(idle));
    return [first, ...(rest.length > 0 ? [shorten(rest.flat(), width)] : []), ...(next.length > 0 ? next : [calm])];
  },
);

/** Always two lines, so that the field below stays still as it is typed in. */
const previewBanner = memo(
  (state) => [state.analysis?.context.repo, previewAdvice(state), state.columns - MARGINS, state.preview.typing],
  (repo, advice, width, typing): Line[] => {
    if (!repo || !advice) return LOOKING;
    const [next] = wayLines(repo, advice.ways, width, 1, !typing);
    const [first = BLANK, ...rest] = wrap(advice.verdict, width);
    return next ? [shorten(advice.verdict, width), next] : [first, shorten(rest.flat(), width)];
  },
);

const tidyBanner = memo(
  (state) => [tidyPlan(state), markedMoves(state), state.commitsWalked, state.columns - MARGINS],
  (plan, moves, walked, width): Line[] => {
    const judged = plan?.rows.filter((row) => row.action !== 'keep' || row.code !== 'pending').length ?? 0;
    const progress = `Looking… ${judged} of ${plan?.rows.length ?? 'the'} branches${walked > 0 ? `, ${walked} commits so far` : ''}`;
    const tally = tidyTally(moves);
    const verdict = tally
      ? line(strong(`Enter will ${tally}.`), dim(' z undoes all of it.'))
      : line(strong('There is nothing to tidy.'));
    return [shorten(plan?.settled ? verdict : line(dim(progress)), width)];
  },
);

const clonesBanner = memo(
  (state) => [
    listedClones(state),
    state.clones?.searching,
    state.clones?.stops,
    state.clones?.search,
    state.clones?.folder,
    state.columns - MARGINS,
  ],
  (list, searching, stops = [], search, folder = '', width): Line[] => {
    const [stop] = stopSentences(stops, search?.depth ?? 0, folder);
    const verdict = searching
      ? line(dim(`Looking… ${plural(list.length, 'repository', 'repositories')} so far`))
      : tallyOf(list);
    return [verdict, line(dim(CAVEAT)), ...(stop ? [line(warn(stop))] : [])].map((spans) => shorten(spans, width));
  },
);

const BANNERS: Partial<Record<Screen, (state: State) => readonly Line[]>> = {
  overview: overviewBanner,
  preview: previewBanner,
  tidy: tidyBanner,
  clones: clonesBanner,
};
const NONE: readonly Line[] = [];

/** A lesson has its own pane there. */
export function bannerLines(state: State): readonly Line[] {
  if (!(state.analysis || needsNoRepository(state)) || state.lesson || state.rows < LEAST_ROWS) return NONE;
  return BANNERS[state.screen]?.(state) ?? NONE;
}
