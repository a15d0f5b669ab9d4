import type { CommandLine } from '../command-line.ts';
import type { Context } from '../context.ts';
import { Refusal } from '../reason.ts';
import { isObjectId } from '../refname.ts';
import { refsCalled } from '../refs.ts';
import { has } from '../version.ts';

/** The commits that a fetch is told to say it has. They change no ref, but they have to exist. */
export function requireNegotiationTips({ repo, knowledge }: Context, line: CommandLine): void {
  for (const { name, value } of line.flags) {
    if (!name.startsWith('negotiation-') || value === null || /[*?[]/.test(value)) continue;
    const oid = isObjectId(value, repo.oidLength)
      ? value.toLowerCase()
      : (refsCalled(repo.refs, value)[0]?.oid ?? knowledge.ask('revision', value));
    const unnamed = oid === null && !has(repo.version, 'negotiationSettings');
    const missing = oid && has(repo.version, 'missingTipObjectRefused') && knowledge.ask('object', oid) === null;
    if (unnamed || missing) throw new Refusal('no-negotiation-tip', [name, value]);
  }
}
