/* Values that git checks before it connects, though most of them decide no ref. */
import type { CommandLine, GitCommand } from './command-line.ts';
import { parseBoolean } from './config/config.ts';
import type { Context } from './context.ts';
import { Refusal } from './reason.ts';
import { has } from './version.ts';

type Accepts = (text: string) => boolean;

const oneOf =
  (words: RegExp): Accepts =>
  (text) =>
    words.test(text);
const boolean: Accepts = (text) => parseBoolean(text) !== null;
const booleanOr =
  (words: RegExp): Accepts =>
  (text) =>
    boolean(text) || words.test(text);
const integer = oneOf(/^\s*[+-]?(0x[0-9a-f]+|\d+)[kmg]?$/i);
const count: Accepts = (text) => integer(text) && !/-.*[1-9]/.test(text);
const fetchRecursion = booleanOr(/^on-demand$/);
const pushRecursion: Accepts = (text) =>
  parseBoolean(text) === false || /^(check|on-demand|only|only-is-on-demand)$/.test(text);
const signing = booleanOr(/^if-asked$/i);

/** Every line of a key is checked, even one that a later line overrides. */
const FETCH_SETTINGS: Record<string, Accepts> = {
  'fetch.prune': boolean,
  'fetch.prunetags': boolean,
  'fetch.showforcedupdates': boolean,
  'fetch.recursesubmodules': fetchRecursion,
  'fetch.parallel': count,
  'fetch.output': oneOf(/^(full|compact)$/i),
  'submodule.recurse': boolean,
  'submodule.fetchjobs': count,
};

const SETTINGS: Record<GitCommand, Record<string, Accepts>> = {
  fetch: FETCH_SETTINGS,
  pull: { ...FETCH_SETTINGS, 'rebase.autostash': boolean },
  push: {
    'push.followtags': boolean,
    'push.useforceifincludes': boolean,
    'push.gpgsign': signing,
    'push.recursesubmodules': pushRecursion,
    'submodule.recurse': boolean,
  },
};

/** Of these, only the last line is read. */
const LAST_SETTINGS: Record<string, Accepts> = {
  'protocol.version': oneOf(/^[012]$/),
  'fetch.writecommitgraph': boolean,
};

const FETCH_FLAGS: Record<string, Accepts> = {
  'recurse-submodules': fetchRecursion,
  jobs: integer,
  depth: oneOf(/^\s*\+?0*[1-9]/),
  deepen: count,
};

const FLAGS: Record<GitCommand, Record<string, Accepts>> = {
  fetch: FETCH_FLAGS,
  pull: { ...FETCH_FLAGS, cleanup: oneOf(/^(default|verbatim|whitespace|strip|scissors)$/) },
  push: { 'recurse-submodules': pushRecursion, signed: signing },
};

function requireSoundSettings({ repo }: Context, command: GitCommand): void {
  const lines = [
    ...Object.entries(SETTINGS[command]).map(([key, accepts]) => ({ entries: repo.config.raw(key), accepts })),
    ...Object.entries(LAST_SETTINGS).map(([key, accepts]) => ({ entries: repo.config.raw(key).slice(-1), accepts })),
  ];
  for (const { entries, accepts } of lines) {
    const bad = entries.find(({ bare, value }) => !accepts(bare ? 'true' : value));
    if (bad) throw new Refusal('bad-value', [bad.key, bad.value], bad);
  }
  if (command === 'push' && has(repo.version, 'autoSetupRemote')) repo.config.flag('push.autosetupremote');
  if (command !== 'push' && has(repo.version, 'fetchAllSetting')) repo.config.flag('fetch.all');
}

/** Throws where git stops at the value of a flag, or of a setting that this command reads. */
export function requireSoundValues(context: Context, command: GitCommand, line: CommandLine): void {
  requireSoundSettings(context, command);
  const bad = line.flags.find(({ name, value }) => value !== null && FLAGS[command][name]?.(value) === false);
  if (bad) throw new Refusal('bad-value', [`--${bad.name}`, bad.value ?? '']);
}
