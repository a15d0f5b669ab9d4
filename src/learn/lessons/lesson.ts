import type { Context } from '../../model/context.ts';
import type { BranchState, Overview } from '../../model/overview.ts';
import type { Preview } from '../../model/preview.ts';

/** The practice repositories: the learner's clone, a teammate's, the team's server, and a fork of it. */
export type Actor = 'app' | 'teammate' | 'team.git' | 'fork.git';

/** Something that the lesson does for the learner, or behind their back. */
export type Happening =
  { in: Actor; git: readonly string[] } | { in: Actor; commit: string } | { in: Actor; write: string; text: string };

/** The practice repositories as git sees them. A commit goes by its subject's letter, with a prime if made again. */
export interface Observation {
  /** Each ref's history along first parents, oldest first, keyed by `<actor> <full ref name>`. */
  chains: ReadonlyMap<string, readonly string[]>;
  /** All the commits that each ref reaches, by the same keys. */
  reach: ReadonlyMap<string, readonly string[]>;
}

/** What was typed at the prompt, and what came of it. */
export interface Exchange {
  typed: string;
  /** What git printed; or, where `ok` is null, why it was not run. */
  output: string;
  ok: boolean | null;
}

export interface Scene extends Observation {
  context: Context;
  overview: Overview;
  /** What the Preview screen shows, if it is open. */
  preview: Preview | null;
  /** Since this step began. */
  exchanges: readonly Exchange[];
}

/** In a step's texts, `[[term]]` marks the place that explains a term, and backticks what is to be typed. */
interface Prompt {
  before?: readonly Happening[];
  say: string;
  /** What the step opens on, if not the prompt. */
  at?: 'remotes' | 'refspecs' | 'branches';
  /** The branch in the diagram, if not the lesson's. */
  branch?: string;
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
  /** As in `refscope learn <number>`. A number keeps its topic. */
  number: number;
  title: string;
  summary: string;
  /** The branch in the diagram. */
  branch: string;
  /** The diagram shows the fork, in the place of the team's server. */
  onFork?: true;
  steps: readonly Step[];
  /** Only this many of the steps are played, drawn at random. */
  draws?: number;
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

/** Whether a ref reaches that very commit. */
export const reaches = ({ reach }: Observation, actor: Actor, ref: string, label: string): boolean =>
  reach.get(`${actor} refs/${ref}`)?.includes(label) === true;

/** How many commits of that letter a ref reaches, however often it was made again. */
export const copiesIn = ({ reach }: Observation, actor: Actor, ref: string, letter: string): number =>
  reach.get(`${actor} refs/${ref}`)?.filter((label) => label.startsWith(letter)).length ?? 0;

/** For a step that only shows something: the command has been run, and has ended as expected. */
export const ran =
  (command: string, ok = true): Task['lacking'] =>
  ({ exchanges }) => {
    const words = command.split(' ');
    const matches = ({ typed }: Exchange): boolean => words.every((word) => typed.split(/\s+/).includes(word));
    const endings = exchanges.filter(matches).map((each) => each.ok);
    if (endings.includes(ok)) return null;
    return endings.includes(true) ? 'It worked: you ran ahead.' : `Type ${command}`;
  };

export const branchIn = ({ overview }: Scene, name: string): BranchState | undefined =>
  overview.branches.find((branch) => branch.name === name);

/** The complaint of the first condition that does not hold. */
export function firstUnmet(...conditions: (readonly [holds: unknown, complaint: string])[]): string | null {
  return conditions.find(([holds]) => !holds)?.[1] ?? null;
}

export function shuffled<Item>(items: readonly Item[]): Item[] {
  const drawn = items.map((item) => ({ item, place: Math.random() }));
  return drawn.sort((a, b) => a.place - b.place).map(({ item }) => item);
}
