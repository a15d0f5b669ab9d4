import { type Recipe, refusal } from '../../edit/recipe.ts';
import { droppedByPushUrls, leftBehind, setPushUrls, setUrls } from '../../edit/value-recipes.ts';
import type { UrlRow } from '../../explain/remote-rows.ts';
import { urlSentence } from '../../explain/url.ts';
import type { Context } from '../../model/context.ts';
import type { Direction } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { maskSecrets, unmask } from '../../model/secrets.ts';
import { slipIn } from '../../model/slips.ts';
import { blocksPushes, sshFormOf } from '../../model/url.ts';
import { dim, type Line, line } from '../../text/span.ts';
import { changeDialog, closeDialog, guarded, openDialog } from '../dialogs/actions.ts';
import { fieldOf } from '../input/field.ts';
import { ifAnswered, withAnswers } from '../repository/jobs.ts';
import { analysisOf, holdingInput } from '../repository/loading.ts';
import type { Choice, Store } from '../state.ts';
import { type Alternative, review } from './review.ts';
import { tryUrl } from './try-url.ts';

/** The list as it would have to be written for pushes, or fetches, to go where they go now. */
function writtenList(remote: Remote, direction: Direction): string[] {
  if (direction === 'fetch') return remote.urls.map(({ configured }) => configured);
  return remote.pushUrls.map(({ value, configured, rewrite }) =>
    rewrite?.kind === 'pushInsteadOf' ? value : configured,
  );
}

/** The field shows secrets masked. This finds the URL that the typed text is an edit of, and puts its secret back. */
function realUrl({ remotes }: Context, typed: string, original = ''): string {
  const sources = original ? [original] : [];
  const known = remotes.all.flatMap((remote) => [...writtenList(remote, 'fetch'), ...writtenList(remote, 'push')]);
  const twins = new Set(known.filter((url) => maskSecrets(url) === typed));
  const url = [...sources, ...(twins.size === 1 ? twins : []), '']
    .map((source) => unmask(typed, source))
    .find((found) => found !== null);
  if (url === undefined)
    throw refusal(
      'The *** stands for a secret, which is kept only while the login and host stay the same.',
      'Type the secret, or take the *** out.',
    );
  return url;
}

function describe({ remotes }: Context, text: string, direction: Direction): Line[] {
  if (text === '') return [];
  // pushInsteadOf does not apply to a pushurl, so either kind of URL is rewritten as for a fetch.
  const { value, rewrite } = remotes.rewrite(text, 'fetch');
  return [
    line(rewrite && `An insteadOf rule makes this ${value}. `, urlSentence(value)),
    line(
      dim(
        direction === 'push'
          ? 'Ctrl-T tries reading and writing, without saving or pushing.'
          : 'Ctrl-T tries it, without saving or fetching.',
      ),
    ),
  ];
}

/** Goes on with the URL, or if it has a slip, with whichever of the two the user chooses. */
function offerMended(store: Store, url: string, proceed: (url: string) => unknown): unknown {
  const slip = slipIn(analysisOf(store).context.remotes.rewrite(url, 'fetch').value) && slipIn(url);
  if (!slip) return proceed(url);
  const choice = (what: string, chosen: string): Choice => ({
    label: line(what.padEnd(12), dim(chosen)),
    pick() {
      closeDialog(store);
      return proceed(chosen);
    },
  });
  const choices = [choice('use this', slip.mended), choice('keep mine', url)];
  return openDialog(store, { mode: 'choice', title: 'That URL has a slip', intro: [line(slip.cause)], choices });
}

interface UrlPrompt {
  title: string;
  intro: string;
  remote: Remote;
  direction: Direction;
  present?: string;
  suggestions?: Choice[];
  submit(url: string, choice: Choice | undefined): void;
}

export function askForUrl(
  store: Store,
  { title, intro, remote, direction, present = '', suggestions, submit }: UrlPrompt,
): void {
  const real = (text: string): string => realUrl(analysisOf(store).context, text.trim(), present);
  openDialog(store, {
    mode: 'field',
    title,
    intro: [line(intro)],
    field: fieldOf(maskSecrets(present)),
    choices: suggestions,
    body: ({ context }, text) => describe(context, text.trim(), direction),
    accept: { label: 'review', run: (text, choice) => offerMended(store, real(text), (url) => submit(url, choice)) },
    tryOut: (text) => tryUrl(store, remote, direction, real(text)),
  });
}

function pushSuggestions({ remotes }: Context, remote: Remote): { choices: Choice[]; both: Set<Choice> } {
  const suggest = (what: string, url: string): Choice => ({
    label: line(what.padEnd(18), '  ', dim(url)),
    text: maskSecrets(url),
  });
  const ssh = remote.urls[0] && sshFormOf(remote.urls[0].value);
  const others = remotes.all.flatMap((other) =>
    other.name !== remote.name && other.urls[0] ? [{ name: other.name, url: other.urls[0].configured }] : [],
  );
  const both = others.map(({ url }) => suggest('push to both', url));
  return {
    choices: [
      ...(ssh ? [suggest('over ssh', ssh)] : []),
      ...others.map(({ name, url }) => suggest(`to ${name}`, url)),
      ...both,
      suggest('block pushes', 'no_push'),
    ],
    both: new Set(both),
  };
}

function pushUrlEdit(context: Context, remote: Remote, urls: string[], typed?: string): [Recipe, Alternative?] {
  const recipe = setPushUrls(context, remote, urls);
  if (!typed || droppedByPushUrls(context, remote, urls).length === 0) return [recipe];
  return [
    recipe,
    { label: 'push to both', recipe: setPushUrls(context, remote, [...writtenList(remote, 'push'), typed]) },
  ];
}

function fetchUrlEdit(context: Context, remote: Remote, urls: string[], typed?: string): [Recipe, Alternative?] {
  const recipe = setUrls(context, remote, urls);
  if (!typed || leftBehind(context, remote, urls).length === 0) return [recipe];
  const [only, second] = remote.pushUrlLines;
  // Keep the push URL in ssh form if it was the ssh form of the old URL.
  const wasSshForm = !second && only?.value === sshFormOf(remote.urls[0]?.configured ?? '');
  const follows = (wasSshForm && sshFormOf(typed)) || typed;
  return [recipe, { label: 'change both', recipe: setUrls(context, remote, urls, [follows]) }];
}

function reviewList(
  store: Store,
  name: string,
  direction: Direction,
  change: (list: string[], remote: Remote) => string[],
  typed?: string,
): void {
  const editOf = (context: Context): [Recipe, Alternative?] => {
    const remote = context.remotes.get(name);
    const urls = change(writtenList(remote, direction), remote);
    return (direction === 'push' ? pushUrlEdit : fetchUrlEdit)(context, remote, urls, typed);
  };
  const open = (edit: [Recipe, Alternative?]): void => {
    review(store, ...edit);
    if (direction === 'push' && typed && !blocksPushes(typed))
      changeDialog(store, {
        tryOut: () => tryUrl(store, analysisOf(store).context.remotes.get(name), direction, typed),
      });
  };
  const known = ifAnswered(store, editOf);
  if (known) open(known.result);
  // Its warnings wait for ssh to say what an alias stands for.
  else guarded(store, () => holdingInput(store, async () => open(await withAnswers(store, editOf))));
}

/** Edits the entry at `index`, or with null adds one. */
export function editUrl(store: Store, remote: Remote, direction: Direction, index: number | null): void {
  const { choices, both } = pushSuggestions(analysisOf(store).context, remote);
  const present = index === null ? undefined : writtenList(remote, direction)[index];
  const kind = direction === 'push' ? 'push URL' : 'URL';
  askForUrl(store, {
    title: `${present === undefined ? 'New' : 'Edit'} ${kind} · ${remote.name}`,
    intro: direction === 'push' ? `Where should pushes to ${remote.name} go?` : `Where is ${remote.name}?`,
    remote,
    direction,
    present,
    suggestions: direction === 'push' ? choices : undefined,
    submit(url, choice) {
      if (url === '' && index !== null && present !== undefined) return removeUrl(store, remote, { direction, index });
      const adds = choice !== undefined && both.has(choice);
      const change = (list: string[], now: Remote): string[] => {
        if (!adds && index !== null && present !== undefined) return list.toSpliced(index, 1, url);
        // As in git, a first pushurl takes the place of the url.
        return !adds && direction === 'push' && now.pushUrlLines.length === 0 ? [url] : [...list, url];
      };
      reviewList(store, remote.name, direction, change, url);
    },
  });
}

export function removeUrl(
  store: Store,
  remote: Remote,
  { direction, index }: Pick<UrlRow, 'direction' | 'index'>,
): void {
  if (direction === 'push' && remote.pushUrlLines.length === 0) {
    throw refusal(
      `${remote.name} has no pushurl to remove: pushes follow its url.`,
      'To block pushes, set the push URL to no_push.',
    );
  }
  reviewList(store, remote.name, direction, (list) => list.toSpliced(index, 1));
}

/** `e` on a remote. */
export function editPushUrl(store: Store, remote: Remote): void {
  if (remote.pushUrls.length < 2) {
    editUrl(store, remote, 'push', 0);
    return;
  }
  const choices = remote.pushUrls.map(
    ({ value }, index): Choice => ({ label: line(value), pick: () => editUrl(store, remote, 'push', index) }),
  );
  const another: Choice = { label: line(dim('add another')), pick: () => editUrl(store, remote, 'push', null) };
  openDialog(store, { mode: 'choice', title: `Which push URL of ${remote.name}?`, choices: [...choices, another] });
}
