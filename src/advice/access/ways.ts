/* What to do about a URL that could not be read or written. */
import { setPushUrls } from '../../edit/value-recipes.ts';
import { isLocal, placeOf, shownProxy, slipBehind } from '../../explain/access.ts';
import type { Cause } from '../../model/access/failure.ts';
import { httpRouteOf } from '../../model/access/http.ts';
import { oneRepository, sshRouteOf } from '../../model/access/ssh.ts';
import type { Context } from '../../model/context.ts';
import { answerFrom, type Use } from '../../model/live.ts';
import { slipIn } from '../../model/slips.ts';
import { parseUrl } from '../../model/url.ts';
import { byHand, edit } from '../way.ts';
import { changingLogin, loggingIn } from './logins.ts';
import { checkingHost, gettingKeyAccepted, meetingHost, unlocking } from './ssh.ts';
import type { AccessWay } from './steps.ts';
import { changingUrl, type Trouble } from './trouble.ts';

type Advice = (context: Context, trouble: Trouble) => AccessWay[];

const checkingProxy: Advice = (context, { remote, url }) => {
  const proxy = httpRouteOf(context, remote, url.value)?.proxy;
  return proxy ? [byHand(`Check the proxy ${shownProxy(proxy.value)} (${placeOf(context.repo, proxy.source)})`)] : [];
};

const findingHost: Advice = (context, trouble) => {
  const host = sshRouteOf(context, trouble.url.value)?.settings?.host;
  const alias =
    host && !/[.:]/.test(host)
      ? [byHand(`If ${host} is meant as an alias, give it a HostName in your ssh config`)]
      : [];
  return [
    ...checkingProxy(context, trouble),
    ...alias,
    byHand('Check the spelling of the host, and that you are on its network or VPN'),
  ];
};

const reachingHost: Advice = (context, trouble) => [
  ...checkingProxy(context, trouble),
  byHand('Check the host and port, and that you are on its network or VPN; then try again'),
];

/** Where the same repository can be read by its fetch URL, that is a way in which is known to work. */
const pushingAsFetching: Advice = (context, { remote, url }) => {
  const [fetched] = remote.urls;
  const editable =
    remote.source === 'config' && remote.pushUrlLines.length === 1 && url.key === 'pushurl' && url.setting?.origin;
  if (!fetched || !editable || !answerFrom(context.live, remote, fetched, 'fetch')?.ok) return [];
  if (
    context.remotes.rewrite(fetched.configured, 'push').value !== fetched.value ||
    !oneRepository(context, fetched.value, url.value)
  )
    return [];
  return [
    { goal: 'Push to the fetch URL instead, which can be read', steps: [edit(setPushUrls(context, remote, []))] },
  ];
};

const otherAccount: Advice = (context, trouble) =>
  sshRouteOf(context, trouble.url.value)
    ? [byHand('If another account of yours may, name its key with IdentityFile and IdentitiesOnly in your ssh config')]
    : changingLogin(context, trouble, 'with an account or token that may');

const gettingRights: Advice = (context, trouble) => [
  byHand(
    trouble.failure.writing
      ? 'Ask its owners for the right to push, or push to a fork of your own'
      : 'Ask its owners for the right to read it',
  ),
  ...otherAccount(context, trouble),
];

const findingRepository: Advice = (context, trouble) =>
  isLocal(trouble.url.value)
    ? [byHand('Check the path, and that its disk is mounted')]
    : [
        byHand('Check the spelling of the path; if the repository is private, ask its owners for access'),
        ...otherAccount(context, trouble),
      ];

const ADVICE: Record<Cause, Advice> = {
  'no-such-host': findingHost,
  'no-connection': reachingHost,
  timeout: (context, trouble) => [
    ...reachingHost(context, trouble),
    byHand('If it is only slow, start refscope with a longer --timeout'),
  ],
  certificate: () => [
    byHand(
      "If the server or your network has a certificate authority of its own, name that one's file in http.sslCAInfo",
    ),
    byHand("Otherwise check this computer's clock, and tell the server's owners"),
  ],
  'unknown-host-key': meetingHost,
  'changed-host-key': checkingHost,
  'key-locked': unlocking,
  'key-refused': (context, trouble) => [
    ...gettingKeyAccepted(context, trouble),
    ...pushingAsFetching(context, trouble),
  ],
  'login-needed': loggingIn,
  'login-refused': (context, trouble) =>
    sshRouteOf(context, trouble.url.value)
      ? loggingIn(context, trouble)
      : changingLogin(context, trouble, 'with a good password or token'),
  forbidden: gettingRights,
  'not-found': findingRepository,
  'not-git': () => [
    byHand('Open the address in a browser: log in to the network if it asks, or copy the clone URL from there'),
  ],
  other: () => [],
};

/** Best first. It asks how the URL is reached, so the answer is whole once no question is open. */
export function waysOut(context: Context, trouble: Trouble): AccessWay[] {
  const slip = slipBehind(trouble.url.value, trouble.failure) && slipIn(trouble.url.configured);
  if (!slip) return ADVICE[trouble.failure.cause](context, trouble);
  const goal = `Change the URL to ${slip.mended}`;
  return [changingUrl(context, trouble, goal, slip.mended)[0] ?? byHand(goal)];
}

/** For a URL that answers by a redirect. One that would give up encryption is not followed. */
export function followingMove(context: Context, use: Use, to: string): AccessWay[] {
  const weaker = parseUrl(use.url.value).transport === 'https' && parseUrl(to).transport === 'http';
  return weaker ? [] : changingUrl(context, use, `Change the URL to ${to}`, to);
}
