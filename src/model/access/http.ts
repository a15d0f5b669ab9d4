/* How git reaches a URL over http: as whom, with which credential helpers, and through which proxy. */
import type { Config, Entry } from '../config/config.ts';
import type { Environment } from '../config/environment.ts';
import type { Context } from '../context.ts';
import type { Remote } from '../remote.ts';
import { overHttp, parseUrl } from '../url.ts';
import { credentialSettings, httpSetting } from './url-match.ts';

export interface Sourced {
  value: string;
  /** A setting, the name of an environment variable, or `the URL`. */
  source: Entry | string;
}

export interface HttpRoute {
  user: Sourced | null;
  /** In the order in which git asks them. */
  helpers: Sourced[];
  /** Supplies a login where no helper does. */
  askPass: Sourced | null;
  proxy: Sourced | null;
}

const fromSetting = (entry: Entry): Sourced => ({ value: entry.value, source: entry });

function fromVariables(env: Environment, ...names: string[]): Sourced | null {
  const source = names.findLast((name) => env[name] !== undefined);
  return source ? { value: env[source] ?? '', source } : null;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function bypassesProxy(env: Environment, host: string): boolean {
  const list = fromVariables(env, 'NO_PROXY', 'no_proxy')?.value ?? '';
  const names = list
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  return list === '*' || names.some((name) => `.${host.toLowerCase()}`.endsWith(`.${name.replace(/^\./, '')}`));
}

function proxyOf(config: Config, env: Environment, url: string, remote: string): Sourced | null {
  const { transport, host } = parseUrl(url);
  const setting = config.raw(`remote.${remote}.proxy`).at(-1) ?? httpSetting(config, 'proxy', url);
  const own = transport === 'https' ? ['HTTPS_PROXY', 'https_proxy'] : ['http_proxy'];
  const proxy = setting ? fromSetting(setting) : fromVariables(env, 'ALL_PROXY', 'all_proxy', ...own);
  return proxy?.value && !bypassesProxy(env, host ?? '') ? proxy : null;
}

export function resolveHttpRoute(config: Config, env: Environment, url: string, remote: string): HttpRoute {
  const { user } = parseUrl(url);
  const named = credentialSettings(config, 'username', url).at(-1);
  const helpers = credentialSettings(config, 'helper', url);
  return {
    user: user ? { value: decoded(user), source: 'the URL' } : named ? fromSetting(named) : null,
    // An empty one clears the list.
    helpers: helpers.slice(helpers.findLastIndex(({ value }) => value === '') + 1).map(fromSetting),
    askPass: env.GIT_ASKPASS ? fromVariables(env, 'GIT_ASKPASS') : null,
    proxy: proxyOf(config, env, url, remote),
  };
}

/** undefined for a URL that is not reached over http, and until the reader has answered. */
export function httpRouteOf({ knowledge }: Context, remote: Remote, url: string): HttpRoute | undefined {
  return overHttp(parseUrl(url)) ? knowledge.ask('httpRoute', url, remote.name) : undefined;
}
