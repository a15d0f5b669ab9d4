/* `refscope access`: how each URL is reached, and with --check whether it can be read and written. */
import { causeSentence, headline, troubleLines, wayLines } from '../advice/access/lines.ts';
import { type AccessWay, commandsOfAccessWay } from '../advice/access/steps.ts';
import { followingMove, waysOut } from '../advice/access/ways.ts';
import { requireRemote } from '../edit/value-recipes.ts';
import { routeLines, saidText, shownCommand, shownProxy, shownUser } from '../explain/access.ts';
import { tryWriting } from '../git/try-writing.ts';
import { httpRouteOf, type Sourced } from '../model/access/http.ts';
import { sshRouteOf } from '../model/access/ssh.ts';
import type { Context } from '../model/context.ts';
import { type Tried, type Use, usesOf } from '../model/live.ts';
import type { Remote } from '../model/remote.ts';
import { slipIn, slipSentence } from '../model/slips.ts';
import { blocksPushes } from '../model/url.ts';
import { BLANK, dim, good, type Line, line, strong, warn } from '../text/span.ts';
import type { Invocation } from './arguments.ts';
import { open } from './commands.ts';
import { BAD_NEWS, FINE, printJson, printLines } from './output.ts';
import type { Reading } from './reading.ts';

export interface Row extends Use {
  tried?: Tried;
}

const isBlocked = ({ direction, url }: Use): boolean => direction === 'push' && blocksPushes(url.value);
const letIn = ({ direction }: Use): string => (direction === 'push' ? 'A push would be let in.' : 'It can be read.');

/** Reads each URL, then tries writing to each push URL. */
export async function tryAll(
  { git, context, check }: Reading,
  uses: readonly Use[],
  timeoutMs: number,
): Promise<Row[]> {
  await check(uses.filter((use) => !isBlocked(use)).map(({ endpoint }) => endpoint));
  const tryOne = async (use: Use): Promise<Row> => {
    if (isBlocked(use)) return use;
    const read = context.live.get(use.endpoint.key);
    return {
      ...use,
      tried: use.direction === 'push' ? await tryWriting(git, use.endpoint, { timeoutMs }, read) : read,
    };
  };
  return Promise.all(uses.map(tryOne));
}

function checkJson(context: Context, row: Row, tried: Tried): object {
  const json = (ways: AccessWay[]): object[] =>
    ways.map((way) => ({ goal: way.goal, commands: commandsOfAccessWay(context.repo, way) }));
  if (tried.ok) {
    const { movedTo } = tried;
    const message = movedTo ? `${letIn(row)} It has moved to ${movedTo}` : letIn(row);
    return { ok: true, cause: null, message, movedTo, ways: json(movedTo ? followingMove(context, row, movedTo) : []) };
  }
  const trouble = { ...row, failure: tried };
  const message = `${causeSentence(trouble)}\n${saidText(tried)}`;
  return {
    ok: false,
    cause: tried.cause,
    message,
    fingerprint: tried.fingerprint,
    ways: json(waysOut(context, trouble)),
  };
}

const originOf = (source: Sourced['source'] | null | undefined): object | null =>
  (typeof source === 'object' && source?.origin) || null;

function sshJson(context: Context, { url }: Use): object {
  const route = sshRouteOf(context, url.value);
  if (!route) return {};
  const { text, source } = route.command;
  const sshCommand = source ? { value: shownCommand(text), origin: originOf(source) } : undefined;
  if (!route.settings) return { sshCommand, sshUnknown: `Not known, because ${route.unknown}` };
  const { host, port, user, jump, proxyCommand, keys, agent } = route.settings;
  const paths = (some: typeof keys): string[] => some.map(({ path }) => path);
  const missingKeys = paths(keys.filter(({ exists }) => !exists));
  return {
    sshCommand,
    ssh: {
      host,
      port,
      user,
      keys: paths(keys),
      missingKeys,
      jump,
      proxyCommand: proxyCommand && shownCommand(proxyCommand),
      agent,
    },
  };
}

function httpJson(context: Context, { remote, url }: Use): object | undefined {
  const route = httpRouteOf(context, remote, url.value);
  if (!route) return undefined;
  const { user, helpers, proxy } = route;
  return {
    user: user && shownUser(user.value),
    helpers: helpers.map(({ value }) => shownCommand(value)),
    proxy: proxy && shownProxy(proxy.value),
    origins: {
      user: originOf(user?.source),
      helpers: helpers.map(({ source }) => originOf(source)),
      proxy: originOf(proxy?.source),
    },
  };
}

export function accessJson(context: Context, rows: readonly Row[]): object {
  const urls = rows.map((row) => {
    const slip = slipIn(row.url.value);
    return {
      remote: row.remote.name,
      direction: row.direction,
      url: row.url.value,
      blocked: isBlocked(row) || undefined,
      ...(slip ? { slip } : { ...sshJson(context, row), http: httpJson(context, row) }),
      check: row.tried && checkJson(context, row, row.tried),
    };
  });
  return { version: 1, urls };
}

/** `earlier` is the row above, if it is for the same URL. What it has said is not said again. */
function triedLines(context: Context, row: Row, earlier: Row | undefined): Line[] {
  const { tried } = row;
  if (!tried) return [];
  const before = earlier?.tried;
  if (tried.ok) {
    const { movedTo } = tried;
    if (!movedTo || (before?.ok && before.movedTo)) return [line(good('✓ '), letIn(row))];
    return [
      line(good('✓ '), letIn(row)),
      line(warn('! '), `It has moved to ${movedTo}`),
      ...wayLines(context.repo, followingMove(context, row, movedTo)),
    ];
  }
  const trouble = { ...row, failure: tried };
  const repeats = before?.ok === false && before.cause === tried.cause;
  return [
    headline('It', trouble),
    ...(repeats
      ? []
      : troubleLines(context, trouble)
          .filter((spans) => spans.length > 0)
          .map((spans) => line('  ', spans))),
  ];
}

function rowLines(context: Context, row: Row, above: Row | undefined): Line[] {
  const { remote, direction, url } = row;
  const earlier = above?.url.value === url.value ? above : undefined;
  const slip = !earlier && row.tried?.ok !== false && slipIn(url.value);
  const lines = [
    ...(slip ? [line(warn('! '), slipSentence(slip))] : []),
    ...(earlier ? [] : routeLines(context, remote, url.value, 0)),
    ...triedLines(context, row, earlier),
  ];
  return [
    line(
      '  ',
      dim(direction.padEnd(7)),
      earlier ? dim('the same') : url.value,
      isBlocked(row) && dim('  blocked on purpose'),
    ),
    ...lines.map((spans) => line(' '.repeat(9), spans)),
  ];
}

function remoteLines(context: Context, remote: Remote, rows: readonly Row[]): Line[] {
  const own = rows.filter((row) => row.remote === remote);
  const lines = own.flatMap((row, index) => rowLines(context, row, own[index - 1]));
  return [line(strong(remote.name)), ...(own.length > 0 ? lines : [line(dim('  It has no URL.'))]), BLANK];
}

export async function access(invocation: Invocation): Promise<number> {
  const { flags, operands, timeoutMs } = invocation;
  const reading = await open(invocation);
  const { context, settle } = reading;
  const chosen =
    operands.length > 0 ? [...new Set(operands)].map((name) => requireRemote(context, name)) : context.remotes.all;
  const uses = chosen.flatMap(usesOf);
  const rows: Row[] = flags.has('check') ? await tryAll(reading, uses, timeoutMs) : uses;
  const note = flags.has('check')
    ? "Nothing was sent. A server's hooks and branch rules can still refuse a push that is let in."
    : 'Nothing was connected to. --check tries reading and writing.';
  if (flags.has('json')) printJson(await settle(() => accessJson(context, rows)));
  else if (chosen.length === 0) printLines([line('No remotes. Add one with: git remote add <name> <url>')]);
  else
    printLines([
      ...(await settle(() => chosen.flatMap((remote) => remoteLines(context, remote, rows)))),
      line(dim(note)),
    ]);
  return rows.some(({ tried }) => tried?.ok === false) ? BAD_NEWS : FINE;
}
