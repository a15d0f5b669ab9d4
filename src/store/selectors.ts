/* Views of the state. Each is recomputed only when its inputs change, so that a key redraws only what it moved. */

import { diagnosing } from '../advice/doctor/doctor.ts';
import type { Finding } from '../advice/doctor/finding.ts';
import { rowName } from '../advice/remote/rows.ts';
import type { Listed } from '../advice/scan/list.ts';
import { listOf } from '../advice/scan/list.ts';
import type { TidyRow } from '../advice/tidy.ts';
import { type RefspecRow, refspecRows, type UrlRow, urlRows } from '../explain/remote-rows.ts';
import { type Subject, subjectOf } from '../learn/questions.ts';
import { TOPICS, type Topic } from '../learn/topics.ts';
import type { BranchRow, RemoteState } from '../model/overview.ts';
import type { Preview } from '../model/preview.ts';
import { blankPreview, previewing } from '../model/preview.ts';
import type { RemoteRow } from '../model/remote-list.ts';
import { maskSecrets } from '../model/secrets.ts';
import { splitWords } from '../model/shell.ts';
import type { LeftOut, Update } from '../model/update.ts';
import { sifted } from '../model/update.ts';
import type { Work } from '../model/work.ts';
import { gradual, memo } from './memo.ts';
import { listedRows } from './remote/list.ts';
import type { Dialog, ListId, State } from './state.ts';
import { tidyRows } from './tidy/plan.ts';

interface Items {
  remotes: RemoteState;
  urls: UrlRow;
  refspecs: RefspecRow;
  branches: BranchRow;
  updates: Update | LeftOut;
  findings: Finding;
  topics: Topic;
  refs: RemoteRow;
  tidy: TidyRow;
  clones: Listed;
}

export interface Row<Item> {
  readonly key: string;
  readonly item: Item;
}

/** Its key is made only when it is asked for: a list may have very many rows. */
class LazyRow<Item> implements Row<Item> {
  constructor(
    readonly item: Item,
    private readonly keyOf: (item: Item) => string,
  ) {}

  get key(): string {
    return this.keyOf(this.item);
  }
}

const filterOf = (state: State, id: ListId): string => state.filters[id]?.text.toLowerCase() ?? '';

const holds = (text: string, filter: string): boolean => text.toLowerCase().includes(filter);

/** A list of keyed rows, narrowed by its filter. */
function list<Id extends ListId>(
  id: Id,
  items: (state: State) => readonly Items[Id][],
  key: (item: Items[Id]) => string,
  searched: (item: Items[Id]) => string = key,
): (state: State) => Row<Items[Id]>[] {
  return memo(
    (state) => [items(state), filterOf(state, id)],
    (all, filter) => {
      // Masking is the slow part, so it comes second.
      const shown = (item: Items[Id]): boolean =>
        holds(searched(item), filter) && holds(maskSecrets(searched(item)), filter);
      return (filter ? all.filter(shown) : all).map((item) => new LazyRow(item, key));
    },
  );
}

const previewWords = memo(
  ({ preview }) => [preview.text],
  (text) => splitWords(text).map((word) => word.text),
);

/** undefined while a preview of very many refs is first worked out. */
export const workedPreview = gradual(
  (state) => [state.analysis?.context, state.preview.command, previewWords(state)],
  previewing,
);

const standIn = memo(
  (state) => [state.analysis?.context, state.preview.command, previewWords(state)],
  (context, command, words) => (context ? blankPreview(context, command, words) : null),
);

export const currentPreview = (state: State): Preview | null => workedPreview(state) ?? standIn(state);

/** null until the counts are in. Other screens show only how many need attention, which takes less looking. */
const diagnosis = gradual(
  ({ analysis, settled, screen, now }) => [
    settled && analysis?.complete ? analysis.context : undefined,
    analysis,
    screen === 'doctor',
    now,
  ],
  function* (context, analysis, thorough, now): Work<Finding[] | null> {
    if (!analysis) return null;
    const { result, lacking } = yield* context.knowledge.watching(
      diagnosing(context, analysis.overview, { now, thorough }),
    );
    // "Nothing is wrong" has to wait for every answer.
    return result.length === 0 && lacking ? null : result;
  },
);

export const findingsOf = (state: State): Finding[] | null => diagnosis(state) ?? null;

export const subject = memo(
  ({ analysis, now }) => [analysis, now],
  (analysis, now): Subject | null => analysis && subjectOf(analysis.context, analysis.overview, now),
);

const NONE: readonly never[] = [];
const ofRemote = <Item>(rows: (remote: RemoteState['remote']) => Item[]): ((state: State) => readonly Item[]) =>
  memo(
    (state) => [selected(state, 'remotes')?.remote],
    (remote) => (remote ? rows(remote) : NONE),
  );

/** The current branch comes first. */
const branches = memo(
  ({ analysis }) => [analysis?.outline.rows],
  (all) => all?.toSorted((a, b) => Number(b.current) - Number(a.current)) ?? NONE,
);

const updates = memo(
  (state) => [
    currentPreview(state)?.updates ?? NONE,
    (state.preview.leftOut && currentPreview(state)?.leftOut) || NONE,
  ],
  // Rows that change something come first, since a fetch may have hundreds that do not.
  (all, leftOut): (Update | LeftOut)[] => {
    const { notable, quiet } = sifted(all);
    return (notable as (Update | LeftOut)[]).concat(quiet, leftOut);
  },
);

/** A search goes through every group. It puts the term itself first, then names that hold it, then mere mentions. */
const topics = memo(
  (state) => [filterOf(state, 'topics'), state.unfolded],
  (filter, unfolded) => {
    if (!filter) return TOPICS.filter(({ heads, group }) => heads || unfolded.includes(group));
    const rank = ({ label }: Topic): number =>
      Number(label.toLowerCase().startsWith(filter)) + Number(label.toLowerCase().includes(filter));
    return TOPICS.filter(({ heads }) => !heads).sort((a, b) => rank(b) - rank(a));
  },
);

export const listedClones = memo(
  ({ clones }) => [clones?.rows],
  (rows): readonly Listed[] => (rows ? listOf(rows) : NONE),
);

const LISTS: { [Id in ListId]: (state: State) => Row<Items[Id]>[] } = {
  remotes: list(
    'remotes',
    ({ analysis }) => analysis?.outline.remotes ?? NONE,
    ({ remote }) => remote.name,
  ),
  urls: list(
    'urls',
    ofRemote(urlRows),
    ({ key }) => key,
    ({ direction, url }) => `${direction} ${url?.value}`,
  ),
  refspecs: list(
    'refspecs',
    ofRemote(refspecRows),
    ({ key }) => key,
    ({ direction, spec }) => `${direction} ${spec?.text}`,
  ),
  refs: list('refs', listedRows, ({ name }) => name, rowName),
  tidy: list('tidy', tidyRows, ({ name }) => name),
  clones: list(
    'clones',
    listedClones,
    ({ path }) => path,
    ({ path, branch, situation, pushUrls }) => [path, branch, situation?.label, ...pushUrls].join(' '),
  ),
  branches: list('branches', branches, ({ name }) => name),
  updates: list('updates', updates, (row) => ('ref' in row ? row.ref : `${row.src} ${row.dst} ${row.place.url.value}`)),
  findings: list(
    'findings',
    (state) => findingsOf(state) ?? NONE,
    ({ code, subject, origin }) => `${code} ${subject} ${origin?.line}`,
    ({ code, message }) => `${code} ${message}`,
  ),
  topics: list(
    'topics',
    topics,
    ({ key }) => key,
    ({ label, keywords }) => `${label} ${keywords}`,
  ),
};

export const rowsOf = <Id extends ListId>(state: State, id: Id): Row<Items[Id]>[] => LISTS[id](state);

export function cursorIndex(state: State, id: ListId): number {
  const rows = rowsOf(state, id);
  const cursor = state.cursors[id];
  // It opens on the current branch's remote.
  if (!cursor)
    return id === 'remotes'
      ? Math.max(
          0,
          rowsOf(state, id).findIndex(({ item }) => item.pullDefault),
        )
      : 0;
  const found = rows[cursor.index]?.key === cursor.key ? cursor.index : rows.findIndex(({ key }) => key === cursor.key);
  return found >= 0 ? found : Math.max(0, Math.min(cursor.index, rows.length - 1));
}

export function selected<Id extends ListId>(state: State, id: Id): Items[Id] | undefined {
  return rowsOf(state, id)[cursorIndex(state, id)]?.item;
}

/** The list that the keys move in. */
export function focusedList({ screen, pane }: State): ListId {
  return (
    {
      overview: pane,
      preview: 'updates',
      doctor: 'findings',
      learn: 'topics',
      remote: 'refs',
      tidy: 'tidy',
      clones: 'clones',
      prompt: pane,
    } as const
  )[screen];
}

export const topDialog = ({ dialogs }: State): Dialog | undefined => dialogs.at(-1);

export const isAskingToStop = (state: State): boolean => topDialog(state)?.asksToStop === true;

export const needsNoRepository = ({ screen }: State): boolean => screen === 'learn' || screen === 'clones';

/** Which keys apply. */
export type Mode = State['screen'] | Dialog['mode'] | 'typing' | 'filter' | 'problem';

export function modeOf(state: State): Mode {
  const dialog = topDialog(state);
  if (dialog) return dialog.mode;
  if (state.filtering) return 'filter';
  if (!state.analysis && !needsNoRepository(state)) return 'problem';
  return state.screen === 'preview' && state.preview.typing ? 'typing' : state.screen;
}
