import { existsSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { resolve } from 'node:path';
import { complaintOf, type Git } from '../git/git.ts';
import { printSshSettings } from '../git/ssh.ts';
import {
  isPlainDestination,
  isRepositorysOwn,
  parseSshSettings,
  type SshRoute,
  sshCommandOf,
  takesOpenSshOptions,
} from '../model/access/ssh.ts';
import { messageOf } from '../model/problem.ts';
import type { Repository } from '../model/repository.ts';

function account(): { name: string; home: string } {
  try {
    const { username, homedir: home } = userInfo();
    return { name: username, home };
  } catch {
    // In a container the user may have no entry.
    return { name: '', home: homedir() };
  }
}

/** Until the URL has been `checked`, this starts nothing that the repository names, and looks no name up. */
export async function readSshRoute(
  git: Git,
  { config, location }: Repository,
  destination: string,
  port: string,
  checked: boolean,
): Promise<SshRoute> {
  const { env } = git;
  const command = sshCommandOf(config, env);
  const unknown = (why: string): SshRoute => ({ command, settings: null, unknown: why });
  if (!command.source && env.GIT_ALLOW_PROTOCOL?.split(':').includes('ssh') === false)
    return unknown('GIT_ALLOW_PROTOCOL rules ssh out');
  if (!checked && isRepositorysOwn(command))
    return unknown("this repository's own config names the command, so only a check runs it");
  if (!takesOpenSshOptions(command, config, env)) return unknown('only OpenSSH can be asked without connecting');
  if (!isPlainDestination(destination)) return unknown('the user or host has unusual characters');
  const cwd = location.workTree ?? git.cwd;
  try {
    const target = [...(port ? ['-p', port] : []), destination];
    const ran = await printSshSettings(git, command.text, target, { cwd, offline: !checked });
    const exists = (path: string): boolean => existsSync(resolve(cwd, path));
    const settings = parseSshSettings(ran.stdout.toString(), { ...account(), env, exists });
    return settings
      ? { command, settings }
      : unknown(`ssh -G ${ran.stderr.trim() ? `says: ${complaintOf(ran)}` : 'gave no answer'}`);
  } catch (error) {
    return unknown(`ssh could not be started${/not on PATH/.test(messageOf(error)) ? `: ${messageOf(error)}` : ''}`);
  }
}
