/* Words for how a URL is reached, and for why it could not be. */
import { stripVTControlCharacters } from 'node:util';
import { type Cause, exposedKey, type Failure } from '../model/access/failure.ts';
import { type HttpRoute, httpRouteOf, type Sourced } from '../model/access/http.ts';
import { type SshRoute, sshRouteOf } from '../model/access/ssh.ts';
import type { Context } from '../model/context.ts';
import type { Failed } from '../model/live.ts';
import type { RemoteState } from '../model/overview.ts';
import type { Remote } from '../model/remote.ts';
import type { Repository } from '../model/repository.ts';
import { maskCommand, maskProxy, maskUser } from '../model/secrets.ts';
import { type Slip, slipIn } from '../model/slips.ts';
import { parseUrl } from '../model/url.ts';
import { concealed, display } from '../text/display.ts';
import { dim, type Line, line, type Piece, warn } from '../text/span.ts';
import { sourceOf, withTilde } from './places.ts';

interface Words {
  /** Follows the name of a remote. */
  brief: string;
  sentence: string;
}

const WORDS: Record<Cause, Words> = {
  'no-such-host': {
    brief: 'did not answer: no such host',
    sentence: 'The name of the host, or of its proxy, could not be looked up.',
  },
  'no-connection': {
    brief: 'did not answer: no connection',
    sentence: 'The connection was refused or cut, or the host is out of reach.',
  },
  timeout: { brief: 'did not answer in time', sentence: 'The time ran out before there was an answer.' },
  certificate: {
    brief: 'has a certificate that is not trusted',
    sentence: "git could not verify the server's certificate, so it sent nothing.",
  },
  'unknown-host-key': {
    brief: 'has a host key that ssh does not know yet',
    sentence:
      'A host key is how a server proves who it is. ssh has none on record for this one, and has not accepted the one that it showed.',
  },
  'changed-host-key': {
    brief: 'shows a changed host key',
    sentence:
      'The key by which this server proves who it is differs from the one on record. Either its owners replaced it, or someone is posing as the server. ssh sent it nothing.',
  },
  'key-locked': {
    brief: 'needs your ssh key, which is locked',
    sentence: 'ssh needs the passphrase of your key, and no agent holds the key unlocked.',
  },
  'key-refused': {
    brief: 'accepted no ssh key of yours',
    sentence: 'The server took none of the keys that ssh had to offer.',
  },
  'login-needed': {
    brief: 'needs a login',
    sentence: 'The server asks for a user name and a password or token, and git has none for it.',
  },
  'login-refused': {
    brief: 'refused your login',
    sentence:
      'The user name, password or token is wrong or has expired. Many hosts take only a token, not the password of the account.',
  },
  forbidden: {
    brief: 'does not let you read',
    sentence: 'The server was reached, and does not allow you to read this repository.',
  },
  'not-found': {
    brief: 'has no such repository for you',
    sentence:
      'The server says that no repository is at this path. A host may say the same of a private one that this login cannot see.',
  },
  'not-git': {
    brief: 'answered, but not as a git repository',
    sentence: 'Something else answers at this address, such as a web page or the login page of a network.',
  },
  other: { brief: 'failed', sentence: 'What git said shows no cause that refscope knows.' },
};

export const isLocal = (url: string): boolean => /^(path|file)$/.test(parseUrl(url).transport);

/** Once the failure is about who you are, the right server has been reached, and a slip is not what stopped it. */
export function slipBehind(url: string, { cause }: Failure): Slip | null {
  return /^(key-|login-refused|certificate)|host-key$/.test(cause) ? null : slipIn(url);
}

export function failureWords(url: string, failure: Failure): Words {
  const { cause, writing } = failure;
  const slip = slipBehind(url, failure);
  if (slip) return { brief: 'has a slip in its URL', sentence: slip.cause };
  if (cause === 'not-found' && isLocal(url))
    return { brief: 'did not answer: no repository is there', sentence: 'git found no repository at this path.' };
  if (cause === 'forbidden' && writing)
    return {
      brief: 'does not let you push',
      sentence: 'The server was reached, and does not allow you to write to this repository.',
    };
  if (cause === 'key-refused' && exposedKey(failure))
    return { ...WORDS[cause], sentence: 'ssh passed over your key, because other users may read its file.' };
  return WORDS[cause];
}

/** On one line, with git's complaint. */
export const failureText = (subject: string, url: string, failed: Failed): string =>
  `${subject} ${failureWords(url, failed).brief}. ${failed.error}`;

/** Each URL of a remote that failed its check. */
export function checkFailures({ remote, listing, pushListings }: RemoteState): string[] {
  const pushes = pushListings.flatMap(({ url, listing: answer }) =>
    answer.ok || answer === listing ? [] : [failureText(`The push URL ${url}`, url, answer)],
  );
  return [
    ...(listing?.ok === false ? [failureText(remote.name, remote.urls[0]?.value ?? '', listing)] : []),
    ...pushes,
  ];
}

/** Masked as a whole, before it is cut into lines. */
export const saidText = ({ said }: Failure): string => concealed(stripVTControlCharacters(said));

const masked =
  (mask: (text: string) => string) =>
  (text: string): string =>
    display.showSecrets ? text : mask(text);
export const shownUser = masked(maskUser);
export const shownCommand = masked(maskCommand);
export const shownProxy = masked(maskProxy);

export const placeOf = (repo: Repository, source: Sourced['source']): string =>
  typeof source === 'string' ? source : sourceOf(repo, source);

type Fact = readonly [name: string, ...value: Piece[]];

function sshFacts(repo: Repository, route: SshRoute): Fact[] {
  const { text, source } = route.command;
  const command: Fact[] = source ? [['command', shownCommand(text), dim(`  (${placeOf(repo, source)})`)]] : [];
  if (!route.settings) return [...command, ['host', dim(`not known, because ${route.unknown.replace(/\.$/, '')}`)]];
  const { host, port, user, jump, proxyCommand, keys, agent } = route.settings;
  const present = keys.filter(({ exists }) => exists);
  // ssh's defaults are a long list, of which most people have one.
  const missing = keys.filter(
    ({ path, exists }) => !exists && !/[\\/]\.ssh[\\/]id_(rsa|dsa|xmss|(ecdsa|ed25519)(_sk)?)$/.test(path),
  );
  const through = jump ?? (proxyCommand && shownCommand(proxyCommand));
  return [
    ['host', `${host}, port ${port}`],
    ['user', user],
    ...(through ? [['through', through] as const] : []),
    ...present.map(({ path }): Fact => ['key', withTilde(repo, path)]),
    ...missing.map(({ path }): Fact => ['key', withTilde(repo, path), warn('  does not exist')]),
    ...(present.length + missing.length > 0 ? [] : [['key', warn('none of the usual key files exists')] as const]),
    ...(agent ? [['agent', dim('may hold further keys')] as const] : []),
    ...command,
  ];
}

function httpFacts(repo: Repository, { user, helpers, askPass, proxy }: HttpRoute): Fact[] {
  const fact = (name: string, { value, source }: Sourced, shown: (text: string) => string): Fact => [
    name,
    shown(value),
    dim(`  (${placeOf(repo, source)})`),
  ];
  return [
    user
      ? fact('user', user, shownUser)
      : ['user', dim(helpers.length > 0 ? 'not named, so a helper chooses' : 'not named')],
    ...helpers.map((helper) => fact('helper', helper, shownCommand)),
    ...(helpers.length > 0 ? [] : [['helper', dim('none, so no login is kept')] as const]),
    ...(askPass ? [fact('asks', askPass, shownCommand)] : []),
    ...(proxy ? [fact('proxy', proxy, shownProxy)] : []),
  ];
}

/** Who you are to a URL, a fact on each line. Empty where that does not arise, as for a local path. */
export function routeLines(context: Context, remote: Remote, url: string, indent: number): Line[] {
  if (slipIn(url)) return [];
  const [ssh, http] = [sshRouteOf(context, url), httpRouteOf(context, remote, url)];
  const facts = ssh ? sshFacts(context.repo, ssh) : http ? httpFacts(context.repo, http) : [];
  return facts.map(([name, ...value]) => line(dim(' '.repeat(indent) + name.padEnd(9)), ...value));
}
