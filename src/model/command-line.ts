import { Refusal } from './reason.ts';
import { type Behaviour, type GitVersion, has } from './version.ts';

export type GitCommand = 'fetch' | 'pull' | 'push';

/*
 * Each flag is written `name`, with `/x` for its short form, then `=` if it takes a value or `?` if it may.
 * Harmless flags change what git prints or how it connects, but no ref.
 */
const COMMON = 'verbose/v quiet/q progress ipv4/4 ipv6/6';
const DEPTH = 'depth= deepen= shallow-since= shallow-exclude= unshallow';
const FETCH_HARMLESS = `${COMMON} keep/k show-forced-updates negotiation-tip= negotiation-restrict= negotiation-include=`;
const FETCH_UNMODELLED = `${DEPTH} append/a upload-pack= recurse-submodules? server-option/o=`;

const FLAGS: Record<GitCommand, Record<'modelled' | 'harmless' | 'unmodelled', string>> = {
  fetch: {
    modelled:
      'all multiple/m force/f tags/t n/n prune/p prune-tags/P refmap= update-head-ok/u atomic dry-run set-upstream prefetch update-shallow',
    harmless: `${FETCH_HARMLESS} jobs/j= auto-gc auto-maintenance write-commit-graph write-fetch-head porcelain`,
    unmodelled: `${FETCH_UNMODELLED} refetch filter= negotiate-only stdin`,
  },
  pull: {
    modelled:
      'all force/f tags/t prune/p refmap= rebase/r? ff ff-only autostash allow-unrelated-histories dry-run set-upstream update-shallow',
    harmless: `${FETCH_HARMLESS} jobs/j? n/n stat summary compact-summary log? signoff edit cleanup= gpg-sign/S? verify`,
    unmodelled: `${FETCH_UNMODELLED} squash commit strategy/s= strategy-option/X= verify-signatures`,
  },
  push: {
    modelled:
      'repo= all branches mirror delete/d tags follow-tags force/f force-with-lease? force-if-includes prune set-upstream/u atomic dry-run/n',
    harmless: `${COMMON} porcelain thin verify`,
    unmodelled: 'recurse-submodules= receive-pack= exec= signed? push-option/o=',
  },
};

/** The flags that older gits lack. */
const NEWER: Record<string, Behaviour> = {
  'fetch prefetch': 'prefetch',
  'fetch negotiate-only': 'prefetch',
  'fetch refetch': 'refetch',
  'fetch porcelain': 'fetchPorcelain',
  'fetch negotiation-restrict': 'negotiationSettings',
  'fetch negotiation-include': 'negotiationSettings',
  'pull negotiation-restrict': 'negotiationSettings',
  'pull negotiation-include': 'negotiationSettings',
  'pull verify': 'pullVerifyFlag',
  'pull compact-summary': 'compactSummary',
  'push branches': 'pushBranchesFlag',
};

function takesNo(name: string, version: GitVersion): boolean {
  if (name === 'ipv4' || name === 'ipv6') return !has(version, 'ipFlagsNotNegated');
  return !['unshallow', 'refetch', 'refmap', 'ff-only'].includes(name);
}

interface FlagSpec {
  name: string;
  short: string | undefined;
  value: string | undefined;
  treatment: string;
}

export interface GivenFlag {
  name: string;
  /** false for `--no-<name>`. */
  on: boolean;
  value: string | null;
  modelled: boolean;
}

export interface CommandLine {
  flags: GivenFlag[];
  operands: string[];
  /** The index of each operand among the words. */
  positions: number[];
}

function specsOf(command: GitCommand): FlagSpec[] {
  return Object.entries(FLAGS[command]).flatMap(([treatment, list]) =>
    list.split(' ').map((written) => {
      const [, name = '', short, value] = /^([\w-]+)(?:\/(\w))?([=?])?$/.exec(written) ?? [];
      return { name, short, value, treatment };
    }),
  );
}

/** The long flags that decide which refs change. */
export function modelledFlags(command: GitCommand): string[] {
  return specsOf(command).flatMap(({ name, treatment }) =>
    treatment === 'modelled' && name.length > 1 ? [`--${name}`] : [],
  );
}

/** Finds a long flag, its negation, or an abbreviation that only one of them has. */
function findLong(
  specs: FlagSpec[],
  written: string,
  version: GitVersion,
): { spec: FlagSpec; on: boolean } | undefined {
  const forms = specs
    .filter(({ name }) => name.length > 1)
    .flatMap((spec) => [
      { spec, on: true, text: spec.name },
      ...(takesNo(spec.name, version) ? [{ spec, on: false, text: `no-${spec.name}` }] : []),
    ]);
  const abbreviated = forms.filter(({ text }) => text.startsWith(written));
  return forms.find(({ text }) => text === written) ?? (abbreviated.length === 1 ? abbreviated[0] : undefined);
}

/** Reads the words after `git <command>` as git's option parser does. Throws a Refusal for a bad flag. */
export function parseCommandLine(
  command: GitCommand,
  words: readonly string[],
  version: GitVersion = null,
): CommandLine {
  const specs = specsOf(command).filter(({ name }) => {
    const behaviour = NEWER[`${command} ${name}`];
    return !behaviour || has(version, behaviour);
  });
  const line: CommandLine = { flags: [], operands: [], positions: [] };
  let onlyOperands = false;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] ?? '';
    const add = (spec: FlagSpec, on: boolean, attached: string | undefined): void => {
      const value = attached ?? (spec.value === '=' && on ? words[++index] : null);
      if (value === undefined || (value !== null && !spec.value))
        throw new Refusal('flag-value', [spec.name, spec.value ? 'needs a' : 'takes no']);
      // A negated flag that is not modelled only asks for git's usual behaviour, except these two.
      const unusual =
        spec.treatment === 'unmodelled' ? on !== (spec.name === 'commit') : !on && spec.name === 'show-forced-updates';
      line.flags.push({ name: spec.name, on, value, modelled: !unusual });
    };
    if (onlyOperands || word === '-' || !word.startsWith('-')) {
      line.operands.push(word);
      line.positions.push(index);
    } else if (word === '--') onlyOperands = true;
    else if (word.startsWith('--')) {
      const [, name = '', value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      const found = findLong(specs, name, version);
      if (!found) throw new Refusal('unknown-flag', [command, `--${name}`]);
      add(found.spec, found.on, value);
    } else {
      for (let at = 1; at < word.length; at++) {
        const spec = specs.find(({ short }) => short === word[at]);
        if (!spec) throw new Refusal('unknown-flag', [command, `-${word[at]}`]);
        add(spec, true, (spec.value && word.slice(at + 1)) || undefined);
        if (spec.value) break;
      }
    }
  }
  return line;
}

/** The last of these flags that was given. */
export function lastFlag(line: CommandLine, ...names: string[]): GivenFlag | undefined {
  return line.flags.findLast(({ name }) => names.includes(name));
}

export const isOn = (line: CommandLine, ...names: string[]): boolean => lastFlag(line, ...names)?.on ?? false;

export const NO_WORDS: CommandLine = { flags: [], operands: [], positions: [] };
