import type { Tone } from '../../text/span.ts';
import type { Way } from '../way.ts';

/** Each situation's code, with its tone. Scripts rely on the codes; docs/situations.md lists them. */
export const TONES = {
  'invalid-refspec': 'bad',
  'missing-remote': 'bad',
  locked: 'bad',
  'damaged-ref': 'bad',
  'ref-in-the-way': 'bad',
  'not-fetched': 'warn',
  'missing-worktree': 'bad',
  'under-way': 'bad',
  conflicts: 'bad',
  'no-commit': 'warn',
  detached: 'warn',
  'no-remote': 'dim',
  'remote-changed': 'warn',
  'default-renamed': 'warn',
  merged: 'accent',
  'merged-then-continued': 'warn',
  gone: 'warn',
  'nothing-yet': 'dim',
  'never-pushed': 'warn',
  'no-upstream': 'warn',
  'name-taken': 'warn',
  'other-name': 'warn',
  'contributor-branch': 'plain',
  'pull-request': 'plain',
  shallow: 'warn',
  unrelated: 'bad',
  'they-rewrote': 'bad',
  'they-withdrew': 'bad',
  'they-forced-over': 'bad',
  'maybe-withdrawn': 'warn',
  'you-rewrote': 'warn',
  'you-rewrote-default': 'warn',
  'you-rewrote-shared': 'bad',
  diverged: 'warn',
  'fork-behind': 'warn',
  behind: 'warn',
  ahead: 'good',
  level: 'dim',
  unknown: 'dim',
} as const satisfies Record<string, Tone>;

export type Code = keyof typeof TONES;

/** What happened, and what to do about it. */
export interface Account {
  code: Code;
  /** For the state column. */
  label: string;
  /** The verdict, in one line. */
  summary: string;
  evidence: string[];
  /** Best first; empty when nothing needs doing. */
  ways: Way[];
}
