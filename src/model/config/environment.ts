import { Problem } from '../problem.ts';
import { canonicalKey, type Entry } from './config.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

const QUOTED = String.raw`'[^']*'(?:\\['!]'[^']*')*`;
const PARAMETER = new RegExp(String.raw`(${QUOTED})(?:(=)(${QUOTED})?)?(?:\s+|$)`, 'y');

const unquote = (quoted: string): string => quoted.slice(1, -1).replace(/'\\(['!])'/g, '$1');
const quote = (text: string): string => `'${text.replace(/['!]/g, "'\\$&'")}'`;

function bad(variable: string, cause: string): Problem {
  return new Problem('config', `${variable} ${cause}.`, `Correct or unset ${variable}.`);
}

function entryOf(variable: string, key: string, value: string | null): Entry {
  if (!/^[A-Za-z0-9-]*(\.[^\n]*)?\.[A-Za-z][A-Za-z0-9-]*$/.test(key) || key.lastIndexOf('.') === 0) {
    throw bad(variable, `holds "${key}", which is not a config key`);
  }
  const bare = value === null;
  return { key: canonicalKey(key), value: value ?? '', bare, origin: null, scope: 'command', assignment: null };
}

function countedEntries(env: Environment): Entry[] {
  const count = env.GIT_CONFIG_COUNT ?? '';
  if (!/^(\s*\+?\d+)?$/.test(count)) throw bad('GIT_CONFIG_COUNT', 'is not a number');
  const entries: Entry[] = [];
  for (let index = 0; index < Number(count); index++) {
    const key = env[`GIT_CONFIG_KEY_${index}`];
    const value = env[`GIT_CONFIG_VALUE_${index}`];
    if (key === undefined || value === undefined) {
      throw bad('GIT_CONFIG_COUNT', `needs GIT_CONFIG_KEY_${index} and GIT_CONFIG_VALUE_${index}`);
    }
    entries.push(entryOf(`GIT_CONFIG_KEY_${index}`, key, value));
  }
  return entries;
}

function parameterEntries(text: string): Entry[] {
  const variable = 'GIT_CONFIG_PARAMETERS';
  const entries: Entry[] = [];
  PARAMETER.lastIndex = 0;
  while (PARAMETER.lastIndex < text.length) {
    const [, first, equals, second] = PARAMETER.exec(text) ?? [];
    if (!first) throw bad(variable, 'is not in the form that git -c writes');
    // git writes 'key'='value'; before 2.31 it wrote 'key=value'.
    const [key = '', ...rest] = equals ? [unquote(first)] : unquote(first).split('=');
    const value = second ? unquote(second) : rest.length > 0 ? rest.join('=') : null;
    entries.push(entryOf(variable, key.trim(), value));
  }
  return entries;
}

/** Settings from GIT_CONFIG_COUNT, then from `git -c`. */
export function environmentEntries(env: Environment): Entry[] {
  return [...countedEntries(env), ...parameterEntries(env.GIT_CONFIG_PARAMETERS ?? '')];
}

/** Adds settings as `git -c` would, but out of sight of the process list, since they may hold secrets. */
export function withSettings(env: Environment, settings: readonly (readonly [string, string])[]): Environment {
  if (settings.length === 0) return env;
  const added = settings.map(([key, value]) => `${quote(key)}=${quote(value)}`);
  return { ...env, GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS, ...added].filter(Boolean).join(' ') };
}
