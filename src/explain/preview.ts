import type { Preview } from '../model/preview.ts';
import type { Integration } from '../model/pull/plan.ts';
import { shortName } from '../model/refname.ts';
import type { Repository } from '../model/repository.ts';
import { commandText } from '../model/shell.ts';
import type { Result, Update } from '../model/update.ts';
import { table } from '../text/layout.ts';
import { atMost } from '../text/listing.ts';
import { BLANK, bad, dim, good, type Line, line, type Span, section, strong, textOf, warn } from '../text/span.ts';
import { commitLines, fastForwardDrawing, forkDrawing, mergeDrawing, rebaseDrawing } from './history.ts';
import { ageOf } from './places.ts';
import { chain, cite, prose } from './reasons.ts';

const RESULTS: Record<Result, Span> = {
  create: good('create'),
  'fast-forward': good('fast-forward'),
  forced: warn('forced'),
  'up-to-date': dim('up to date'),
  delete: warn('delete'),
  rejected: bad('rejected'),
  unknown: dim('unknown'),
};

export const UPDATE_HEADINGS = ['source', '', 'destination', 'result', 'commits', 'rule'];

function commitChange({ distance }: Update): Line {
  if (distance?.state !== 'counted') return [];
  const { ahead, behind } = distance;
  return line(ahead > 0 && good(`+${ahead}`), ahead > 0 && behind > 0 && ' ', behind > 0 && bad(`-${behind}`));
}

/** The rule behind a row, in a word or two. */
function ruleLabel({ cause: { rule, args } }: Update): string {
  if (rule === 'refspec' || rule === 'typed-refspec' || rule === 'stored-too') return args[0] ?? '';
  if (rule === 'completed-by-refspec') return args[1] ?? '';
  if (rule === 'push-default') return `push.default ${args[0]}`;
  return rule === 'simple-triangular' ? 'push.default simple' : rule.replaceAll('-', ' ');
}

/** One cell for each of UPDATE_HEADINGS. */
export function updateCells(preview: Preview, update: Update): Line[] {
  const { src, dst, result, forMerge, place } = update;
  const name = (ref: string): string => (ref.startsWith('refs/tags/') ? `tag ${shortName(ref)}` : shortName(ref));
  const pushing = preview.command === 'push';
  const several = preview.places.length > 1;
  const where =
    several &&
    dim(
      ` (${pushing && place.remote.pushUrls.length > 1 ? `URL ${place.remote.pushUrls.indexOf(place.url) + 1}` : place.remote.name})`,
    );
  return [
    line(src === null ? dim('(nothing)') : name(src), !pushing && where, forMerge && dim(' (merge)')),
    line(dim('→')),
    line(dst === null ? dim('FETCH_HEAD') : name(dst), pushing && where),
    line(dst === null && result === 'create' ? dim('noted') : RESULTS[result]),
    commitChange(update),
    line(dim(ruleLabel(update))),
  ];
}

export function whyUpdate(repo: Repository, { src, dst, cause, verdict }: Update): Line {
  return line(strong(`${src ?? '(nothing)'} → ${dst ?? 'FETCH_HEAD'}. `), prose(repo, [verdict, cause]));
}

export const previewCommand = ({ command, words }: Preview): string => commandText([command, ...words]);

export function placeLines({ places, command }: Preview, now: number): Line[] {
  return places.flatMap((place, index) => [
    line(
      dim(
        `${command === 'push' ? 'to' : 'from'} ${places.length > 1 && command === 'push' ? `URL ${index + 1}: ` : ''}`,
      ),
      place.url.value,
      dim(` · ${ageOf(place, now)}`),
    ),
    ...(place.error ? [line(bad(`It did not answer: ${place.error}`))] : []),
  ]);
}

/** What stops git, and what the preview leaves out. */
export function alertLines(repo: Repository, { refused, failures, notModelled }: Preview): Line[] {
  return [
    ...[...(refused ? [refused] : []), ...failures].map((reason) => line(bad('✗ '), cite(repo, reason))),
    ...notModelled.map((reason) => line(warn('! '), cite(repo, reason))),
  ];
}

export function caveat({ command }: Preview): string {
  return command === 'push'
    ? 'The server may still refuse, and may have changed by then.'
    : 'The remote may have changed by then.';
}

const OUTCOMES: Record<Integration['outcome'], Span> = {
  'up-to-date': dim('already up to date'),
  'fast-forward': good('fast-forward'),
  merge: good('merge'),
  rebase: good('rebase'),
  refused: bad('git refuses'),
  unknown: dim('unknown'),
};

export interface PullStory {
  summary: Line;
  before: Line[];
  after: Line[];
  replayed: Line[];
}

export function pullStory(
  repo: Repository,
  { outcome, why, heads, counts, divergence, replayed }: Integration,
): PullStory {
  const ours = shortName(repo.head.ref ?? 'HEAD');
  const theirs = heads[0]
    ? `their ${shortName(heads[0].src ?? '')}${heads.length > 1 ? ` (+${heads.length - 1})` : ''}`
    : '';
  const drawings: Partial<Record<Integration['outcome'], Line[] | null>> = {
    'fast-forward': counts && fastForwardDrawing(counts, ours),
    merge: counts && mergeDrawing(counts, ours),
    rebase: counts && rebaseDrawing(counts, replayed?.length ?? counts.ahead, ours),
  };
  return {
    summary: line(OUTCOMES[outcome], ': ', prose(repo, [why.at(-1), ...why.slice(0, -1)])),
    before: counts ? forkDrawing(counts, ours, theirs, divergence?.base !== null) : [],
    after: drawings[outcome] ?? (counts ? [line(dim('  no change'))] : []),
    replayed: outcome === 'rebase' && replayed ? commitLines(replayed, replayed.length, good('●')) : [],
  };
}

/** The rows as a table, each with its reason unless it is up to date. */
function explainedRows(repo: Repository, preview: Preview, updates: readonly Update[]): Line[] {
  if (updates.length === 0) return [line('  None.')];
  const [heading = BLANK, ...rows] = table(
    [UPDATE_HEADINGS.map((name) => line(dim(name))), ...updates.map((update) => updateCells(preview, update))].map(
      (cells) => cells.slice(0, -1),
    ),
  );
  const explained = updates.flatMap(({ result, verdict, cause }, index) => [
    rows[index] ?? BLANK,
    ...(result === 'up-to-date'
      ? []
      : [line(dim(`    ${textOf(prose(repo, [verdict, !preview.why.includes(cause) ? cause : null]))}`))]),
  ]);
  return [heading, ...explained];
}

/** The whole preview as text, with no line cut, and up to `most` rows in each list. */
export function previewReport(
  repo: Repository,
  preview: Preview,
  now: number,
  withLeftOut: boolean,
  most = Number.POSITIVE_INFINITY,
): Line[] {
  const story = preview.integration && pullStory(repo, preview.integration);
  const rows = atMost(
    preview.updates,
    most,
    (kept) => explainedRows(repo, preview, kept),
    ({ result }) => result === 'up-to-date',
  );
  const leftOut = atMost(withLeftOut ? preview.leftOut : [], most, (kept) =>
    table(kept.map(({ ref, why }) => [line(ref), cite(repo, why)])),
  );
  const alerts = alertLines(repo, preview);
  return [
    line(strong(previewCommand(preview))),
    ...placeLines(preview, now),
    BLANK,
    ...(alerts.length > 0 ? [...alerts, BLANK] : []),
    ...section('Why', chain(repo, preview.why)),
    ...(preview.refused ? [] : section('Refs', rows)),
    ...section('Left out', leftOut),
    ...(story
      ? [
          ...section('Then', [line('  ', story.summary)]),
          ...section('Before', story.before),
          ...section('After', story.after),
          ...section('Replayed', story.replayed),
        ]
      : []),
    ...preview.notes.map((note) => cite(repo, note)),
    ...(preview.refused ? [] : [line(dim(caveat(preview)))]),
  ];
}
