const MASK = '***';

export type Range = readonly [start: number, end: number];

/** Most text has none of these, and needs no closer look. */
const MAY_HOLD_ONE = /[@?]|:\/|gh[pousr]_|_pat_|glpat-/;
/** Up to the last @ before the path; failing that, a password that holds a raw slash or space. */
const LOGIN = /:\/\/(?:([^\s/]*)@|([^\s/:@[]*:(?!\d*(?:[/'"\s]|$))[^@\n]{1,4096}(?:@[^\s/@]*)*)@)/g;
/** Each of these matches the secret alone. */
const SECRETS = [
  // In a URL that has lost its scheme, or a part of it.
  /(?<=[\w*]:)[^\s/:@]{1,4096}(?=@[\w.-]{1,255}\.[a-z]{2,}[/:])/gi,
  // In a URL that is cut off, or still being typed, before its @.
  /(?<=https?:\/\/[^\s/:@[]{1,255}:)\d*[^\s/@'"\d.,:)][^\s/@]*(?=\s|$)/gi,
  // Tokens that say what they are, wherever they stand.
  /(?:gh[pousr]_|github_pat_|glpat-)[\w-]{16,}/g,
];
const QUERY = /(?<=\S)\?(?:[^\s'"]|['"]+(?=[\w\\]))+/g;
const HARMLESS_PARAMETER = /^(service|ref|rev|branch|tag|path|dir|depth|shallow|submodules|region|version|tab)$/i;
const PLAIN_NAME = /^(?:[A-Z]?[a-z]+[._-]?){1,3}\d{0,4}(?:(?:%40|@)[\w.-]+)?$/;
const FIXED_NAME = /^(x-access-token|x-token-auth|gitlab-ci-token|oauth2)$/;

/** Hosts accept a token in the place of the user name, so only what reads as a person's name is shown. */
function isName(user: string): boolean {
  const short = user.replace(/(%40|@).*/s, '').length < 20;
  return short && PLAIN_NAME.test(user) && !/token|secret|passw|^gh[a-z]_|^glpat/i.test(user);
}

function loginRanges(login: string, start: number, overSsh: boolean): Range[] {
  const colon = login.indexOf(':');
  const user = colon < 0 ? login : login.slice(0, colon);
  const ranges: Range[] = [];
  if (user && !overSsh && !FIXED_NAME.test(user) && !isName(user)) ranges.push([start, start + user.length]);
  if (colon >= 0 && colon < login.length - 1) ranges.push([start + colon + 1, start + login.length]);
  return ranges;
}

/** Every value but the few that are known to be harmless. In a URL, a word with no name counts as a value too. */
function queryRanges(query: string, start: number, inUrl: boolean): Range[] {
  return [...query.matchAll(/[?&#](?:([^?&#=]*)=)?([^?&#]+)/g)].flatMap(
    ({ 0: whole, 1: name, 2: value = '', index }) => {
      const end = start + index + whole.length;
      const harmless = name === undefined ? !inUrl || value.endsWith('=') : HARMLESS_PARAMETER.test(name);
      return harmless ? [] : [[end - value.length, end] as const];
    },
  );
}

function joined(ranges: readonly Range[]): Range[] {
  const apart: Range[] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = apart.at(-1);
    if (last && start <= last[1]) apart[apart.length - 1] = [last[0], Math.max(last[1], end)];
    else apart.push([start, end]);
  }
  return apart;
}

/** Where the passwords and tokens are, in any text that may hold URLs. */
export function secretRanges(text: string): Range[] {
  if (!MAY_HOLD_ONE.test(text)) return [];
  const logins = [...text.matchAll(LOGIN)];
  // A ? inside a password starts no query.
  const rest = text.replace(LOGIN, (login) => login.replaceAll('?', '*'));
  return joined([
    ...logins.flatMap((found) =>
      loginRanges(found[1] ?? found[2] ?? '', found.index + 3, /(ssh|ssh\+git)$/.test(text.slice(0, found.index))),
    ),
    ...SECRETS.flatMap((secret) =>
      Array.from(text.matchAll(secret), ({ 0: found, index }): Range => [index, index + found.length]),
    ),
    ...[...rest.matchAll(QUERY)].flatMap(({ 0: query, index }) => queryRanges(query, index, text.includes('://'))),
  ]);
}

export const holdsSecret = (text: string): boolean => secretRanges(text).length > 0;

/** Call it on the whole text: once a URL is taken apart, nothing tells its secret from a name. */
export function maskSecrets(text: string): string {
  return secretRanges(text).reduceRight((rest, [start, end]) => rest.slice(0, start) + MASK + rest.slice(end), text);
}

/** A proxy may be written with no scheme, where the general rule would not see its password. */
export function maskProxy(proxy: string): string {
  return proxy.includes('://') ? maskSecrets(proxy) : maskSecrets(`://${proxy}`).slice(3);
}

/** A user name on its own, which may be a token. */
export const maskUser = (user: string): string => (FIXED_NAME.test(user) || isName(user) ? user : MASK);

/** A credential helper or an ssh command may hold a password. No rule finds the end of one in shell text, so all that follows goes. */
export function maskCommand(command: string): string {
  return maskSecrets(command).replace(
    /((?:passw(?:or)?d|token|secret|sshpass +-p|-auth)(?:=|\s+(?=[^\s-]))|sshpass +-p).+/is,
    `$1${MASK}`,
  );
}

/** A setting's value, where its key may be all that says that it is a secret. */
export function maskSetting(key: string, value: string): string {
  const name = key.slice(key.lastIndexOf('.') + 1);
  if (/token|secret|passw|pass$|apikey|extraheader/i.test(name)) return MASK;
  return /proxy$/i.test(name) ? maskProxy(value) : maskSecrets(value);
}

export function holdsMask(url: string): boolean {
  return url.includes(MASK) || secretRanges(url).some(([start, end]) => url.slice(start, end).includes('*'));
}

/** A URL as: its scheme, login and host; its path; its query. */
function thirds(url: string): [string, string, string] {
  const login = new RegExp(LOGIN.source).exec(url);
  const host = login ? login.index + login[0].length : url.indexOf('://') + 3;
  const [, rest = '', path = '', query = ''] = /^([^/?]*)([^?]*)(.*)$/s.exec(url.slice(host)) ?? [];
  return [url.slice(0, host) + rest, path, query];
}

/**
 * Puts back the secrets of `original` in an edited copy of its masked form. Null if a mask would remain: it was
 * altered, or the scheme, login or host changed, and the secret must not follow to another place.
 */
export function unmask(edited: string, original: string): string | null {
  const masked = maskSecrets(original);
  if (edited === masked) return original;
  if (!holdsMask(edited)) return edited;
  const [[head, path, query], [maskedHead, , maskedQuery], [realHead, , realQuery]] = [
    thirds(edited),
    thirds(masked),
    thirds(original),
  ];
  const kept = query === maskedQuery;
  if (head !== maskedHead || holdsMask(path) || (!kept && holdsMask(`://host${query}`))) return null;
  return realHead + path + (kept ? realQuery : query);
}

/** The URL with its login removed. */
export function withoutLogin(url: string): string {
  return url.replace(LOGIN, '://');
}
