const MASK = '***';

export type Range = readonly [start: number, end: number];

/** Up to the last @ before the path; failing that, a password that holds a raw slash or space. */
const LOGIN = /:\/\/(?:([^\s/]*)@|([^\s/:@[]*:(?!\d*(?:[/'"\s]|$))[^@\n]{1,256})@)/g;
const QUERY_SECRET = /([?&][\w-]{0,32}(?:token|password|secret|key)=)([^\s&#'"]+)/gi;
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

/** Where the passwords and tokens are, in any text that may hold URLs. */
export function secretRanges(text: string): Range[] {
  if (!text.includes('://')) return [];
  const ranges = [...text.matchAll(LOGIN)].flatMap((found) =>
    loginRanges(found[1] ?? found[2] ?? '', found.index + 3, /(ssh|ssh\+git)$/.test(text.slice(0, found.index))),
  );
  for (const found of text.matchAll(QUERY_SECRET)) {
    const range: Range = [found.index + (found[1]?.length ?? 0), found.index + found[0].length];
    if (!ranges.some(([start, end]) => start < range[1] && range[0] < end)) ranges.push(range);
  }
  return ranges.sort((a, b) => a[0] - b[0]);
}

export function maskSecrets(text: string): string {
  return secretRanges(text).reduceRight((rest, [start, end]) => rest.slice(0, start) + MASK + rest.slice(end), text);
}

/** A proxy may be written with no scheme, where the general rule would not see its password. */
export function maskProxy(proxy: string): string {
  return proxy.includes('://') ? maskSecrets(proxy) : maskSecrets(`://${proxy}`).slice(3);
}

export function holdsMask(url: string): boolean {
  return secretRanges(url).some(([start, end]) => url.slice(start, end).includes('*'));
}

/**
 * Puts back the secrets of `original` in an edited copy of its masked form. Null if a mask would remain: it was
 * altered, or the scheme, login or host changed, and the secret must not follow to another place.
 */
export function unmask(edited: string, original: string): string | null {
  if (edited === maskSecrets(original)) return original;
  if (!holdsMask(edited)) return edited;
  const lastSecret = secretRanges(original).at(-1);
  if (!lastSecret) return null;
  const slash = original.indexOf('/', lastSecret[1]);
  const head = slash < 0 ? original : original.slice(0, slash + 1);
  const maskedHead = maskSecrets(head);
  return slash >= 0 && edited.startsWith(maskedHead) ? head + edited.slice(maskedHead.length) : null;
}

/** The URL with its login removed. */
export function withoutLogin(url: string): string {
  return url.replace(LOGIN, '://');
}
