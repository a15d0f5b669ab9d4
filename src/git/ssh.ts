import { basename, isAbsolute } from 'node:path';
import { sshCommandText } from '../model/access/ssh.ts';
import { bundledPlaces } from '../model/platform.ts';
import { Problem } from '../model/problem.ts';
import { splitWords } from '../model/shell.ts';
import type { Git, Ran } from './git.ts';
import { findProgram, isProgram } from './programs.ts';

const TIMEOUT_MS = 5000;
/** Either setting would have `ssh -G` look the name up. */
const NO_LOOK_UP = ['-o', 'CanonicalizeHostname=no', '-o', 'CanonicalizePermittedCNAMEs=none'];
/** Before OpenSSH 8.8 there is no `none`. A host behind a proxy is not looked up either. */
const NO_LOOK_UP_OF_OLD = ['-o', 'CanonicalizeHostname=no', '-o', 'ProxyCommand=refscope'];

/** A shell is used only for a command that needs one, and Windows may have none. */
function startSsh(git: Git, command: string, args: readonly string[], cwd: string): Promise<Ran> {
  const needsShell = /[|&;<>()$`*?[#~\n]|^\s*\w+=/.test(command);
  const words = needsShell
    ? ['sh', '-c', `${command} "$@"`, 'ssh']
    : splitWords(command, 'posix').map(({ text }) => text);
  const [name = '', ...own] = words;
  const bundled = bundledPlaces(name, findProgram('git', git.env) ?? '').find(isProgram);
  const bare = !isAbsolute(name) && basename(name) === name;
  const program = bare ? (bundled ?? findProgram(name, git.env)) : name;
  if (!program) throw new Problem('git', `${name} is not on PATH`, 'Install it.');
  return git.startProgram(program, [...own, ...args], { cwd, timeoutMs: TIMEOUT_MS, unlogged: true });
}

/** Runs `ssh -G`, which prints the settings for a host and does not connect. */
export async function printSshSettings(
  git: Git,
  command: string,
  target: readonly string[],
  { cwd, offline }: { cwd: string; offline: boolean },
): Promise<Ran> {
  const ran = await startSsh(git, command, ['-G', ...(offline ? NO_LOOK_UP : []), ...target], cwd);
  if (!offline || !ran.stderr.includes('Invalid permitted CNAME')) return ran;
  const old = await startSsh(git, command, ['-G', ...NO_LOOK_UP_OF_OLD, ...target], cwd);
  return { ...old, stdout: Buffer.from(old.stdout.toString().replace(/^proxycommand refscope\r?\n/m, '')) };
}

/** The command that git would start, made to log each step. */
export async function verboseSshCommand(git: Git): Promise<string> {
  const { status, stdout } = await git.look(['config', '--get', 'core.sshCommand']);
  return `${sshCommandText(git.env, status === 0 ? stdout.toString().trimEnd() : undefined)} -v`;
}
