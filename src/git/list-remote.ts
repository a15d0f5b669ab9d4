import type { Endpoint, Listing } from '../model/live.ts';
import { isProblem, messageOf } from '../model/problem.ts';
import { type Ref, refTable } from '../model/refs.ts';
import { complaintOf, type Git, type Ran, type RunOptions } from './git.ts';

export const DEFAULT_TIMEOUT_SECONDS = 20;

export type NetworkOptions = Pick<RunOptions, 'signal' | 'timeoutMs' | 'terminal' | 'onMessage'>;

/** Whether git failed for want of an answer that it could have asked for. */
export function needsTerminal({ stderr }: Ran): boolean {
  return /terminal prompts disabled|could not read (Username|Password)|Host key verification failed|Permission denied \(|passphrase/i.test(
    stderr,
  );
}

/**
 * git tells every credential helper to store a login that works, and to erase one that fails. So they are replaced by
 * one that passes only questions on, to a git that has the user's own helpers and gets the whole path to choose by.
 */
const LOGINS_LEFT_ALONE = [
  ['credential.helper', ''],
  [
    'credential.helper',
    '!ask() { test "$1" != get || GIT_CONFIG_PARAMETERS=$REFSCOPE_OWN_PARAMETERS git credential fill; }; ask',
  ],
  ['credential.useHttpPath', 'true'],
] as const;

export interface ListOptions extends NetworkOptions {
  /** A login that the user types may be kept by their credential helper, as after any fetch. */
  mayStoreLogin?: boolean;
}

function parseListing(output: string): Listing {
  const refs = new Map<string, Ref>();
  let head: string | null = null;
  for (const line of output.split('\n')) {
    const [value = '', name = ''] = line.split('\t');
    const tag = name.endsWith('^{}') ? refs.get(name.slice(0, -3)) : undefined;
    if (tag) tag.peeled = value;
    else if (value.startsWith('ref: ')) head = name === 'HEAD' ? value.slice('ref: '.length) : head;
    else if (name === 'HEAD') refs.set(name, { name, oid: value, target: head ?? undefined });
    else if (name.startsWith('refs/')) refs.set(name, { name, oid: value });
  }
  return { ok: true, at: Date.now(), refs: refTable([...refs.values()]), head };
}

/**
 * Asks an endpoint for its refs. git would rewrite a URL given to it, and this one is rewritten already. So it is
 * given a remote that exists only for this command, whose URL is a placeholder that one rule rewrites to the real one.
 */
export async function listRemote(git: Git, endpoint: Endpoint, options: ListOptions = {}): Promise<Listing> {
  const { url, program } = endpoint;
  const failed = (error: string, prompt = false): Listing => ({
    ok: false,
    at: Date.now(),
    error,
    needsTerminal: prompt,
  });
  if (url === '' || url.includes('\n')) return failed('The URL is empty or holds a line break.');
  const name = `refscope-${process.pid}-${Math.random().toString(36).slice(2)}`;
  const remote: (readonly [string, string])[] = [['url', name], ...endpoint.settings];
  const settings = [
    [`url.${url}.insteadOf`, name] as const,
    ...remote.map(([key, value]) => [`remote.${name}.${key}`, value] as const),
    ...(options.mayStoreLogin ? [] : LOGINS_LEFT_ALONE),
  ];
  const env = { REFSCOPE_OWN_PARAMETERS: git.env.GIT_CONFIG_PARAMETERS ?? '' };
  const args = ['ls-remote', '--symref', ...(program ? [`--upload-pack=${program}`] : []), '--'];
  try {
    const ran = await git.run([...args, name], { ...options, settings, env, logAs: [...args, url] });
    if (ran.stopped === 'timeout') return failed(`No answer in ${(options.timeoutMs ?? 0) / 1000} seconds.`);
    if (ran.stopped) return failed('Cancelled.');
    return ran.status === 0 ? parseListing(ran.stdout.toString()) : failed(complaintOf(ran), needsTerminal(ran));
  } catch (error) {
    // A git that is missing or too old is not the remote's fault.
    if (isProblem(error) && error.code === 'needs-git') throw error;
    return failed(messageOf(error));
  }
}
