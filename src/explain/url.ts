import type { RemoteUrl } from '../model/remote.ts';
import type { Repository } from '../model/repository.ts';
import { slipIn, slipSentence } from '../model/slips.ts';
import { blocksPushes, parseUrl, type Transport } from '../model/url.ts';
import { concealed } from '../text/display.ts';
import { sourceOf } from './places.ts';

const WAYS: Record<Transport, string> = {
  ssh: 'over ssh',
  scp: 'over ssh',
  git: 'over the git protocol',
  http: 'over plain http',
  https: 'over https',
  ftp: 'over ftp',
  ftps: 'over ftps',
  file: 'through the file system',
  path: 'through the file system',
  helper: 'through a remote helper',
  rsync: 'over rsync, which git no longer speaks',
};

export const wayOf = (url: string): string => WAYS[parseUrl(url).transport];

/** Names the form of a URL, and its parts. */
export function urlSentence(url: string): string {
  if (url === '') return 'The URL is empty, so git cannot use it.';
  if (url === '.') return '"." is this repository itself.';
  if (blocksPushes(url)) return `"${url}" leads nowhere: the usual way to block pushes on purpose.`;
  const slip = slipIn(concealed(url));
  if (slip) return `This URL has a slip. ${slipSentence(slip)}`;
  const { transport, helper, user, host, port, path, home, drive, bundle } = parseUrl(concealed(url));
  if (helper) return `git hands this to the remote helper git-remote-${helper}, which must be installed.`;
  if (transport === 'rsync') return 'This is an rsync URL. git no longer speaks rsync: use ssh or https.';
  if (drive && transport === 'scp')
    return `This is a Windows drive path. On this system git takes ${host} for an ssh host.`;
  const inHome = home ? `, in the home directory of ${home.slice(1) || 'the user'}` : '';
  if (bundle)
    return `This is a bundle${inHome}: history packed into one file, which you can fetch from but not push to.`;
  if (host === null) {
    const kind =
      transport === 'file'
        ? 'file URL'
        : drive
          ? 'Windows drive path'
          : /^[/~]/.test(path)
            ? 'local path'
            : 'local path, from the top of the worktree';
    return `This is a ${kind}: a repository on this computer${inHome}.`;
  }
  // Over http a user name may be a token, and outside its URL it would not be masked.
  const login = user && /^(ssh|scp)$/.test(transport) && `user ${user}`;
  const parts = [
    login,
    `${host.includes(':') ? 'IPv6 address' : 'host'} ${host}`,
    port && `port ${port}`,
    `path ${path.replace(/\?.*/s, '')}${inHome}`,
  ];
  const form =
    transport === 'scp' ? 'ssh in its scp-like short form' : transport === 'git' ? 'the git protocol' : transport;
  const caveat = /^(git|http|ftp)$/.test(transport) ? ' It is not encrypted.' : '';
  return `This is ${form}: ${parts.filter(Boolean).join(', ')}.${caveat}${transport.startsWith('ftp') ? ' ftp can only fetch.' : ''}`;
}

export function rewriteSentence(repo: Repository, { rewrite, configured }: RemoteUrl): string {
  if (!rewrite) return '';
  return `It is written as ${configured}, and ${rewrite.kind === 'insteadOf' ? 'an' : 'a'} ${rewrite.kind} rule (${sourceOf(repo, rewrite.rule)}) rewrites it.`;
}
