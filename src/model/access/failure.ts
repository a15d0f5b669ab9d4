/* Why a remote could not be read or written, from what git, ssh and the server said. */

export type Cause =
  | 'no-such-host'
  | 'no-connection'
  | 'timeout'
  | 'certificate'
  | 'unknown-host-key'
  | 'changed-host-key'
  | 'key-locked'
  | 'key-refused'
  | 'login-needed'
  | 'login-refused'
  | 'forbidden'
  | 'not-found'
  | 'not-git'
  | 'other';

export interface Failure {
  cause: Cause;
  /** All that was said, with its line breaks. */
  said: string;
  /** It was a push, or the try of one. */
  writing: boolean;
  /** Something wanted to ask the user, and could not. */
  needsTerminal: boolean;
  /** The file of a key that is locked. */
  key?: string;
  /** Of the host key that the server showed. */
  fingerprint?: string;
}

/** git's own words for giving up on a remote. Without them, the rest may be a hook's talk about something else. */
const GAVE_UP =
  /^fatal: (unable to (access|connect|look up|update url base)|could not read (from remote|Username|Password)|Authentication failed|repository '.*' not found|remote error|protocol error|invalid (gitfile|server response)|.* not valid: )/im;

/** The first that matches decides. What git and ssh say comes before what a server is free to word. */
const SIGNS: readonly (readonly [Cause, RegExp])[] = [
  ['changed-host-key', /REMOTE HOST IDENTIFICATION HAS CHANGED[\s\S]*^Host key verification failed/m],
  [
    'other',
    /REVOKED HOST KEY|^Host key .* revoked|returned error: (407|429|5\d\d)|CONNECT tunnel failed|from proxy after CONNECT/m,
  ],
  ['unknown-host-key', /^Host key verification failed/m],
  ['key-refused', /Permission denied \([\w,@.-]*publickey|Too many authentication failures/],
  ['login-needed', /Permission denied \([\w,-]*(password|keyboard-interactive)/],
  ['login-refused', /^fatal: Authentication failed|returned error: 401/m],
  ['login-needed', /^fatal: could not read (Username|Password)/m],
  ['forbidden', /returned error: 403/],
  ['not-found', /^fatal: repository '.*' not found|returned error: (404|410)|does not appear to be a git repository/m],
  ['no-such-host', /Could not resolve (host|proxy)|^fatal: unable to look up/m],
  ['certificate', /^fatal: unable to access '.*': .*(certificate|SEC_E_(UNTRUSTED_ROOT|CERT_|WRONG_PRINCIPAL))/m],
  ['timeout', /(Connection|Operation) timed out|Timeout was reached/],
  [
    'no-connection',
    /Connection (refused|reset|closed by)|(Failed|Couldn't|unable) to connect to|No route to host|Network is unreachable|Empty reply from server|^ssh: connect to host/m,
  ],
  [
    'not-git',
    /is this a git repository\?|unable to update url base|bad line length character|invalid (gitfile format|server response)|git-(upload|receive)-pack: (command )?not found/,
  ],
  // Some hosts say "could not be found or you don't have permission", which shows no more than the first.
  [
    'not-found',
    /(repository|project)\b.*(not found|not be found|not exported|does not exist)|no such (repository|project)/i,
  ],
  [
    'forbidden',
    /Permission to .* denied|access denied|DENIED by|not (allowed|authori[sz]ed|permitted) to|read[ -]only|insufficient permission|(write|push) access|was archived/i,
  ],
];

const COULD_NOT_ASK =
  /terminal prompts disabled|\/dev\/tty.*(No such device|not configured)|Permission denied \(.*(password|keyboard-interactive)/;

/** With plain line ends, and without the advice that git adds to every failure over ssh. */
export function tidied(stderr: string): string {
  return stderr
    .replace(/\r+\n/g, '\n')
    .replace(/\n+Please make sure you have the correct access rights\nand the repository exists\./g, '')
    .trim();
}

export function failureOf(stderr: string, writing: boolean, hadTerminal = false): Failure {
  const said = tidied(stderr);
  const shown = (GAVE_UP.test(said) && SIGNS.find(([, sign]) => sign.test(said))?.[0]) || 'other';
  const typedInVain = hadTerminal && shown === 'login-needed' && said.includes('Permission denied (');
  const cause = typedInVain ? 'login-refused' : shown;
  const wouldAsk = cause === 'unknown-host-key' && !said.includes('strict checking');
  return {
    cause,
    said,
    writing,
    needsTerminal: cause !== 'changed-host-key' && (wouldAsk || cause === 'login-needed' || COULD_NOT_ASK.test(said)),
    fingerprint: /sent by the remote host is\n(SHA256:[\w+/]+)/.exec(said)?.[1],
  };
}

/** ssh says the same of a locked key as of a refused one, and does not name a new host's key. Its log does. */
export const logTellsMore = ({ cause }: Failure): boolean => cause === 'key-refused' || cause === 'unknown-host-key';

/** The server would take the key, and ssh went on without signing; or ssh needs the passphrase even to offer it. */
const LOCKED =
  /^debug1: (?:Server accepts key: (.*?) \S+ SHA256:.*\ndebug1: (?:read_passphrase|No more|Next auth|Offering|Trying)|Trying private key: (.*)\ndebug1: read_passphrase)/m;

/** `log` is from the same attempt made again with `ssh -v`. */
export function withSshLog(failure: Failure, log: string): Failure {
  const fingerprint = [...log.matchAll(/^debug1: Server host key: \S+ (SHA256:[\w+/]+)/gm)].at(-1)?.[1];
  const locked = failure.cause === 'key-refused' && LOCKED.exec(tidied(log));
  if (!locked) return { ...failure, fingerprint };
  return { ...failure, cause: 'key-locked', key: locked[1] ?? locked[2], needsTerminal: true };
}

/** The key that ssh passed over because other users may read its file. */
export const exposedKey = ({ said }: Failure): string | undefined =>
  /^Load key "(.*)": bad permissions/m.exec(said)?.[1];

/** Where the server says that the repository now is. A login in `url` goes along only to the same server. */
export function movedTo(url: string, stderr: string): string | undefined {
  const told =
    /^warning: redirecting to (\S+)|This repository moved\. Please use the new location:\s+(?:remote:)?\s+(\S+)/m.exec(
      stderr,
    );
  const target = (told?.[1] ?? told?.[2])?.replace(/\/$/, '');
  const [, scheme, login, host] = /^(https?:\/\/)([^/]*@)([^/]*\/)/.exec(url) ?? [];
  const sameServer = login && target?.startsWith(`${scheme}${host}`);
  const moved = sameServer ? target?.replace('://', () => `://${login}`) : target;
  // curl 8.23 leaves the login out of the address that it reports, and git takes that for a redirect.
  return moved === url.replace(/\/$/, '') ? undefined : moved;
}

/** Whether curl's trace of an answer with no refs shows a web page, which git takes for an empty repository. */
export function isWebPage(trace: string): boolean {
  const [, headers] = trace.split(/Recv header: HTTP\/\S+ 200/);
  if (headers === undefined || /Recv header: content-type: application\/x-git-/i.test(headers)) return false;
  return !/Recv header: content-length: 0\s*$/im.test(headers);
}
