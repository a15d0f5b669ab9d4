/* What the prompt of a lesson takes: the git commands that the lessons teach, and nothing else. */
import { Problem } from '../model/problem.ts';

interface Grammar {
  flags: readonly string[];
  /** What may follow, in order. `remote` is the name of one. */
  operands?: readonly ('remote' | RegExp)[];
  /** One of the flags has to be given. */
  needs?: string;
}

const NAME = /^\w[\w/-]*$/;

const TAUGHT: Record<string, Grammar> = {
  status: { flags: ['-s', '-sb'] },
  log: { flags: ['--oneline', '--graph', '--all'] },
  branch: { flags: ['-a', '--all', '-r', '-v', '-vv'] },
  remote: { flags: ['-v'] },
  config: { flags: ['--get', '--get-all'], operands: [/^(remote|branch)\.[\w/-]+\.\w+$/] },
  fetch: { flags: ['--prune', '-p'], operands: ['remote', NAME] },
  pull: { flags: ['--rebase', '-r', '--no-rebase', '--ff-only'], operands: ['remote', NAME] },
  push: { flags: ['-u', '--set-upstream', '--force-with-lease'], operands: ['remote', NAME] },
  commit: { flags: ['--amend', '--no-edit'], needs: '--amend' },
  rebase: { flags: ['--abort'], needs: '--abort' },
  merge: { flags: ['--abort'], needs: '--abort' },
};

const refused = (cause: string, next: string): Problem => new Problem('usage', cause, next);

/** The arguments for git. Throws a Problem for anything that is not taught. */
export function taughtCommand(typed: string, remotes: readonly string[]): string[] {
  const [program, command = '', ...words] = typed.trim().split(/\s+/);
  const grammar = program === 'git' && Object.hasOwn(TAUGHT, command) ? TAUGHT[command] : undefined;
  if (!grammar) throw refused('This is no shell.', `It takes git, then one of: ${Object.keys(TAUGHT).join(', ')}.`);
  const { flags, operands = [], needs } = grammar;
  const flag = words.find((word) => word.startsWith('-') && !flags.includes(word));
  if (flag || (needs && !words.includes(needs)))
    throw refused(`The lessons do not teach ${flag ?? 'that'}.`, `Here git ${command} takes: ${flags.join(' ')}`);
  for (const [index, word] of words.filter((each) => !each.startsWith('-')).entries()) {
    const form = operands[index];
    if (form === 'remote' && !remotes.includes(word))
      throw refused(`${word} is no remote here.`, `There is: ${remotes.join(', ')}`);
    if (!form || (form !== 'remote' && !form.test(word)))
      throw refused(`The lessons do not teach ${word} there.`, 'Leave it out.');
  }
  return [command, ...words];
}
