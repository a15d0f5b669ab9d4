import { diffArrays } from 'diff';
import type { FileChange, Plan } from '../edit/plan.ts';
import { commandsOf } from '../edit/recipe.ts';
import { decode } from '../model/bytes.ts';
import { type Context, contextOf } from '../model/context.ts';
import { type BranchState, type Overview, overviewOf } from '../model/overview.ts';
import { REMOTES } from '../model/refname.ts';
import type { RefChange } from '../model/refs.ts';
import type { Remote } from '../model/remote.ts';
import { maskSetting } from '../model/secrets.ts';
import { display } from '../text/display.ts';
import { table } from '../text/layout.ts';
import { atMost } from '../text/listing.ts';
import { BLANK, bad, dim, good, type Line, line, plural, section, strong, textOf } from '../text/span.ts';
import { commandLines } from './journal.ts';
import { strandedSentence, warning } from './outcome.ts';
import { pathOf } from './places.ts';
import { shortId } from './reasons/wording.ts';
import { destinationName, pushStatus, trackingMarks, trackingName } from './status.ts';

const MOST_REFS_LISTED = 200;
/** More changed lines than this may push the rest of a review off the screen. */
const FEW_LINES = 10;

function changedLines({ before, after }: FileChange): Line[] {
  const split = (bytes: string | null): string[] => (bytes ?? '').replace(/^\xef\xbb\xbf/, '').split(/\r?\n/);
  const shown = (text: string): string =>
    decode(text)
      .replaceAll('\t', '    ')
      .replace(/([a-z][\w-]*)(\s*=\s*"?)(.*)/i, (whole, name: string, equals: string, value: string) =>
        display.showSecrets ? whole : name + equals + maskSetting(name, value),
      );
  const lines: Line[] = [];
  let header: string | undefined;
  for (const { added, removed, value } of diffArrays(split(before), split(after))) {
    if (!added && !removed) {
      header = value.findLast((text) => /^\s*\[/.test(text)) ?? header;
      continue;
    }
    if (header && !/^\s*\[/.test(value[0] ?? '')) lines.push(line(dim(`    ${shown(header)}`)));
    header = undefined;
    lines.push(...value.map((text) => line(added ? good(`  + ${shown(text)}`) : bad(`  - ${shown(text)}`))));
  }
  return lines;
}

function refLine({ name, before, after }: RefChange): Line {
  const ref = after ?? before;
  const value = dim(`  ${ref?.target ? `→ ${ref.target}` : shortId(ref?.oid ?? '')}`);
  return line(after ? good(`  + ${name}`) : bad(`  - ${name}`), value);
}

function urlEffects(before: Overview, after: Overview): Line[] {
  const sides = [
    ['Fetches', 'came from', 'will come from', (remote?: Remote) => remote?.urls.slice(0, 1)],
    ['Pushes', 'went to', 'will go to', (remote?: Remote) => remote?.pushUrls],
  ] as const;
  return after.remotes.flatMap(({ remote }) => {
    const earlier = before.remotes.find((state) => state.remote.name === remote.name)?.remote;
    return sides.flatMap(([title, was, will, urlsOf]) => {
      const [old, now] = [earlier, remote].map((version) => (urlsOf(version) ?? []).map(({ value }) => value));
      if (!old || !now || old.join('\n') === now.join('\n')) return [];
      const rows = (label: string, urls: string[]): Line[][] =>
        urls.map((url, index) => [line(dim(index === 0 ? label : 'and')), line(url)]);
      return section(
        `${title} · ${remote.name}`,
        table([...rows(was, old), ...rows(will, now.length > 0 ? now : ['nowhere'])]),
      );
    });
  });
}

function facets(branch: BranchState): [string, string][] {
  const names = [...new Set(branch.plainPush.destinations.map(destinationName))];
  const { word } = pushStatus(branch);
  return [
    [
      '@{upstream}',
      textOf(line(trackingName(branch.upstream), ' ', trackingMarks(branch.upstream, 'upstream'))).trim(),
    ],
    ['@{push}', textOf(trackingName(branch.push))],
    ['git push', names.length > 0 ? names.join(', ') : textOf(word)],
    ['status', names.length > 0 ? textOf(word) : ''],
  ];
}

/** Each branch whose upstream, `@{push}` or plain push differs between two states, with a row for each difference. */
function affectedBranches(before: Overview, after: Overview): Line[][][] {
  const earlier = new Map(before.branches.map((branch) => [branch.ref, facets(branch)]));
  return after.branches
    .toSorted((a, b) => Number(b.current) - Number(a.current))
    .map((branch) => {
      const changed = facets(branch).flatMap(([label, now], index) => {
        const old = earlier.get(branch.ref)?.[index]?.[1];
        return old === now || !old || !now ? [] : [[line(dim(label)), line(`${old} `, dim('→'), ` ${now}`)]];
      });
      return changed.map((cells, index) => [line(index === 0 && branch.name), ...cells]);
    })
    .filter((rows) => rows.length > 0);
}

export function branchEffects(before: Overview, after: Overview, affected = affectedBranches(before, after)): Line[] {
  const rows = affected.flat();
  return rows.length > 0
    ? table(rows)
    : [
        line(
          dim(
            `  No change for ${before.branches.length === 1 ? 'the one branch' : `any of the ${plural(before.branches.length, 'branch', 'branches')}`}.`,
          ),
        ),
      ];
}

export function overviewsAround({ knowledge, live }: Context, plan: Plan): [Overview, Overview] {
  return [overviewOf(contextOf(plan.before, knowledge, live)), overviewOf(contextOf(plan.after, knowledge, live))];
}

/** What a long review would otherwise show only far down. */
function totals(refs: readonly RefChange[], branches: number): Line[] {
  const deleted = refs.filter(({ after }) => !after).length;
  const parts = [
    ...(deleted > 0 ? [`${plural(deleted, 'ref')} deleted`] : []),
    ...(refs.length > deleted ? [`${plural(refs.length - deleted, 'ref')} written`] : []),
    ...(branches > 0 ? [`${plural(branches, 'branch', 'branches')} affected`] : []),
  ];
  return parts.length > 0 ? [line(strong('In all: '), `${parts.join(', ')}.`), BLANK] : [];
}

/** What a change costs: those of the `losing` refs that are the user's own, and commits that no ref would reach. */
export function costLines(losing: readonly RefChange[], stranded: number, verb: string): Line[] {
  const own = losing.filter(({ name }) => !name.startsWith(REMOTES));
  const describe = ({ name, before }: RefChange): Line =>
    warning(`This ${verb} your own ${name}, now at ${shortId(before?.oid ?? '')}.`);
  return [
    ...atMost(own, FEW_LINES, (kept) => kept.map(describe)),
    ...(stranded > 0 ? [warning(strandedSentence(stranded))] : []),
  ];
}

export const lossLines = (refs: readonly RefChange[], stranded: number): Line[] =>
  costLines(
    refs.filter(({ after }) => !after),
    stranded,
    'deletes',
  );

/** The lines that change, the effect before and after, and the same edit as git commands. */
export function reviewOf(context: Context, plan: Plan, notices: readonly Line[]): Line[] {
  const { before: repo, recipe, files, shared } = plan;
  const [before, after] = overviewsAround(context, plan);
  const warnings = [
    ...shared.map(
      (path) =>
        `This changes ${pathOf(repo, path)}, which is not this repository's own config. Other repositories or people may use it.`,
    ),
    ...(recipe.warnings ?? []),
  ];
  const affected = affectedBranches(before, after);
  const refs = recipe.refs ?? [];
  const config = files.flatMap((file) => section(pathOf(repo, file.path), changedLines(file)));
  return [
    ...warnings.map(warning),
    ...notices,
    ...(warnings.length + notices.length > 0 ? [BLANK] : []),
    ...(config.length + refs.length > FEW_LINES ? totals(refs, affected.length) : []),
    ...urlEffects(before, after),
    ...config,
    ...(recipe.removesFile ? section(pathOf(repo, recipe.removesFile), [line(bad('  - the whole file'))]) : []),
    ...section(
      'Refs',
      atMost(refs, MOST_REFS_LISTED, (kept) => kept.map(refLine)),
    ),
    ...section('The same in git', commandLines(commandsOf(repo, recipe))),
    ...(before.branches.length > 0 ? section('Branches', branchEffects(before, after, affected)) : []),
  ];
}

/** For the command line, which has no review: where pushes went, and where they now go. */
export function summaryOf(context: Context, plan: Plan): Line[] {
  return urlEffects(...overviewsAround(context, plan)).slice(0, -1);
}
