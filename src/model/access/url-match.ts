/* Settings that are for some URLs only, as `http.<url>.proxy` and `credential.<url>.helper`. */
import { type Config, type Entry, splitKey } from '../config/config.ts';
import { parseUrl, portOf } from '../url.ts';

/** How closely a pattern fits: by the length of its host, then of its path, then by naming the user. */
type Fit = readonly [host: number, path: number, user: number];

const unescaped = (text: string): string =>
  text.replace(/%([0-9a-f]{2})/gi, (whole, hex: string) =>
    hex.toLowerCase() === '2f' ? whole : String.fromCharCode(Number.parseInt(hex, 16)),
  );
const folderOf = (path: string): string => unescaped(path).replace(/\/?$/, '/');
const withLowerScheme = (url: string): string => url.replace(/^\w+(?=:\/\/)/, (scheme) => scheme.toLowerCase());

function hostFits(pattern: string, host: string): boolean {
  const [wanted, labels] = [pattern.toLowerCase().split('.'), host.toLowerCase().split('.')];
  return wanted.length === labels.length && wanted.every((label, at) => label === '*' || label === labels[at]);
}

function fitOf(pattern: string, url: string): Fit | null {
  const [wanted, given] = [parseUrl(withLowerScheme(pattern)), parseUrl(url)];
  const fits =
    wanted.transport === given.transport &&
    hostFits(wanted.host ?? '', given.host ?? '') &&
    portOf(wanted) === portOf(given) &&
    folderOf(given.path).startsWith(folderOf(wanted.path)) &&
    (wanted.user === null || unescaped(wanted.user) === unescaped(given.user ?? ''));
  return fits ? [wanted.host?.length ?? 0, folderOf(wanted.path).length, Number(wanted.user !== null)] : null;
}

/** For credentials alone, a pattern may leave out the scheme or the host. What it does name must be equal. */
function fitsInPart(pattern: string, url: string): boolean {
  const [, scheme, user, host, path] = /^(?:(\w+):\/\/)?(?:([^@/]*)@)?([^/]*)\/*(.*?)\/*$/s.exec(pattern) ?? [];
  if (scheme && host) return false;
  const given = parseUrl(url);
  const pairs = [
    [scheme, given.transport],
    [user, given.user],
    [host, given.port ? `${given.host}:${given.port}` : given.host],
    [path, given.path.replace(/^\/+|\/+$/g, '')],
  ];
  return pairs.every(([wanted, found]) => !wanted || wanted === found);
}

function candidates(config: Config, section: string, name: string): { entry: Entry; pattern: string | null }[] {
  return config.entries
    .filter(({ key }) => key.startsWith(`${section}.`) && key.endsWith(`.${name}`))
    .map((entry) => ({ entry, pattern: splitKey(entry.key).subsection }));
}

/** The `http.*` setting that fits a URL best; among equals, the last. */
export function httpSetting(config: Config, name: string, url: string): Entry | undefined {
  return candidates(config, 'http', name)
    .flatMap(({ entry, pattern }) => {
      const fit = pattern === null ? ([0, 0, 0] as const) : fitOf(pattern, url);
      return fit ? [{ entry, fit }] : [];
    })
    .sort(({ fit: a }, { fit: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])
    .at(-1)?.entry;
}

/** Every `credential.*` setting that fits a URL, in order: here a closer fit counts for nothing. */
export function credentialSettings(config: Config, name: string, url: string): Entry[] {
  return candidates(config, 'credential', name)
    .filter(({ pattern }) => pattern === null || fitOf(pattern, url) || fitsInPart(pattern, url))
    .map(({ entry }) => entry);
}
