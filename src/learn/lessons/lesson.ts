import type { Context } from '../../model/context.ts';
import type { BranchState, Overview } from '../../model/overview.ts';
import type { Preview } from '../../model/preview.ts';

/** The practice repositories: the learner's clone, a teammate's, the team's server, and a fork of it. */
export type Actor = 'app' | 'teammate' | 'team.git' | 'fork.git';

/** Something that the lesson does for the learner, or behind their back. */
export type Happening =
  { in: Actor; git: readonly string[] } | { in: Actor; commit: string } | { in: Actor; write: string; text: string };

/** The practice repositories as git sees them. Commits go by the letter that their subject starts with. */
export interface Observation {
  /** Each ref's history along first parents, oldest first, keyed by `<actor> <full ref name>`. */
  chains: ReadonlyMap<string, readonly string[]>;
}

export interface Scene extends Observation {
  context: Context;
  overview: Overview;
  /** What the Preview screen shows, if it is open. */
  preview: Preview | null;
}

interface Prompt {
  before?: readonly Happening[];
  say: string;
  /** Goes on from where the last step left the Preview screen. Other steps start on the Overview. */
  inPreview?: true;
}

export interface Prediction extends Prompt {
  options: readonly { text: string; right?: true; because: string }[];
}

export interface Task extends Prompt {
  /** What is still not so; null once the task is done. */
  lacking(scene: Scene): string | null;
  done: string;
}

export type Step = Prediction | Task;

export interface Lesson {
  title: string;
  summary: string;
  /** The branch in the diagram. */
  branch: string;
  steps: readonly Step[];
}

export const you = (...git: string[]): Happening => ({ in: 'app', git });
export const teammate = (...git: string[]): Happening => ({ in: 'teammate', git });
export const youCommit = (subject: string): Happening => ({ in: 'app', commit: subject });

export function teammatePushes(subject: string, branch = 'main'): Happening[] {
  return [
    teammate('checkout', '-B', branch),
    { in: 'teammate', commit: subject },
    teammate('push', '--force', 'origin', branch),
  ];
}

/** The letter of the commit that a ref is at. */
export const tip = ({ chains }: Observation, actor: Actor, ref: string): string | undefined =>
  chains.get(`${actor} refs/${ref}`)?.at(-1);

export const branchIn = ({ overview }: Scene, name: string): BranchState | undefined =>
  overview.branches.find((branch) => branch.name === name);

/** The complaint of the first condition that does not hold. */
export function firstUnmet(...conditions: (readonly [holds: unknown, complaint: string])[]): string | null {
  return conditions.find(([holds]) => !holds)?.[1] ?? null;
}
