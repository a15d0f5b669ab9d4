/* Telling the user why a remote could not be reached, and offering git the terminal where that would help. */
import { headline, troubleLines } from '../../advice/access/lines.ts';
import { commandsOfAccessWay } from '../../advice/access/steps.ts';
import type { Trouble } from '../../advice/access/trouble.ts';
import { waysOut } from '../../advice/access/ways.ts';
import { isLocal, routeLines } from '../../explain/access.ts';
import type { Context } from '../../model/context.ts';
import { slipIn } from '../../model/slips.ts';
import { accent, dim, type Line, line, section } from '../../text/span.ts';
import { closeDialog, openDialog } from '../dialogs/actions.ts';
import { review } from '../editing/review.ts';
import { modeOf } from '../selectors.ts';
import type { Dialog, State, Store } from '../state.ts';
import { withAnswers } from './jobs.ts';

/** A dialog that opened by itself could swallow an Enter meant for something else. */
export const isBrowsing = (state: State): boolean =>
  state.dialogs.every(({ checks }) => checks) && !['typing', 'filter'].includes(modeOf(state));

export const subjectOf = ({ remote, url }: Pick<Trouble, 'remote' | 'url'>): string =>
  url.value === remote.urls[0]?.value ? remote.name : `The push URL of ${remote.name}`;

/** Being offline is too common for a page of its own. */
function isRoutine({ url, failure: { cause, needsTerminal } }: Trouble): boolean {
  const silent =
    ['no-such-host', 'no-connection', 'timeout'].includes(cause) || (cause === 'not-found' && isLocal(url.value));
  return silent && !needsTerminal && !slipIn(url.value);
}

export function failureLines(context: Context, trouble: Trouble): Line[] {
  const { remote, url } = trouble;
  return [
    headline(subjectOf(trouble), trouble),
    ...troubleLines(context, trouble),
    ...section('How it is reached', [line(`  ${url.value}`), ...routeLines(context, remote, url.value, 2)]),
  ];
}

function noticeOf(first: Trouble, count: number): Line {
  const more = count > 1 ? ` (And ${count - 1} more.)` : '';
  return line(headline(subjectOf(first), first), more, dim(' Its details say more.'));
}

type Offer = Pick<Dialog, 'title' | 'intro' | 'accept'>;

function terminalOffer(store: Store, names: readonly string[], retry: () => unknown): Offer {
  const run = (): unknown => {
    closeDialog(store);
    return retry();
  };
  return {
    title: `git has a question${names.length > 0 ? ` · ${[...new Set(names)].join(', then ')}` : ''}`,
    intro: [line('Press ', accent('Enter'), ' to hand git the terminal, so that it can ask you.')],
    accept: { label: 'hand over the terminal', run },
  };
}

/**
 * Opens a page with each cause and its ways out. `retry` is offered, with the terminal, for those that wanted to ask
 * something; but never beside a changed host key, whose warning is not to be passed with Enter.
 */
export async function showTroubles(
  store: Store,
  troubles: readonly Trouble[],
  retry: ((troubles: readonly Trouble[]) => unknown) | null,
): Promise<void> {
  const alarming = troubles.filter(({ failure }) => failure.cause === 'changed-host-key');
  const asking = retry ? troubles.filter(({ failure }) => failure.needsTerminal) : [];
  const ordered = [...new Set([...alarming, ...asking, ...troubles.filter((each) => !isRoutine(each)), ...troubles])];
  const [first] = ordered;
  if (!first) return;
  store.setState({ notice: noticeOf(first, troubles.length) });
  if (troubles.every(isRoutine)) return;
  const { lines, ways, repo } = await withAnswers(store, (context) => ({
    lines: ordered.flatMap((trouble) => failureLines(context, trouble)),
    ways: waysOut(context, first),
    repo: context.repo,
  }));
  if (!isBrowsing(store.getState())) return;

  const [step, further] = ways[0]?.steps ?? [];
  const mending =
    step?.kind === 'edit' && !further
      ? { label: 'review the change', run: () => review(store, step.recipe) }
      : undefined;
  const offer: Offer =
    alarming.length > 0
      ? { title: `Warning · the host key of ${first.remote.name} has changed` }
      : retry && asking.length > 0
        ? terminalOffer(
            store,
            asking.map(({ remote }) => remote.name),
            () => retry(asking),
          )
        : {
            title: `Cannot ${first.failure.writing ? 'push to' : 'read'} ${[...new Set(ordered.map(({ remote }) => remote.name))].join(', ')}`,
            accept: mending,
          };
  const commands = ways.map((way) => commandsOfAccessWay(repo, way)).find((each) => each.length > 0);
  store.setState({ notice: null });
  openDialog(store, {
    mode: 'page',
    body: lines,
    copy: alarming.length > 0 ? undefined : commands?.join('\n'),
    ...offer,
  });
}
