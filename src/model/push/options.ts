import type { CommandLine } from '../command-line.ts';
import type { Context } from '../context.ts';
import { because, type Reason, Refusal } from '../reason.ts';

/** The strings that a push hands to the server's hooks, if any. Typed ones take the place of configured ones. */
export function pushOptions({ repo }: Context, line: CommandLine): Reason | null {
  const flags = line.flags.filter(({ name }) => name === 'push-option');
  const typed = flags.slice(flags.findLastIndex(({ on }) => !on) + 1).map(({ value }) => value ?? '');
  const lines = repo.config.list('push.pushoption');
  const configured = typed.length > 0 ? [] : lines.slice(lines.findLastIndex(({ value }) => value === '') + 1);
  const options = [...typed, ...configured.map(({ value }) => value)];
  const broken = options.find((option) => option.includes('\n'));
  if (broken !== undefined) throw new Refusal('bad-value', ['A push option', broken], configured[0]);
  return options.length > 0 ? because('push-options', [options.join(', ')], configured[0]) : null;
}
