import { type HttpRoute, httpRouteOf } from '../../model/access/http.ts';
import type { Context } from '../../model/context.ts';
import { usualHelper } from '../../model/platform.ts';
import { holdsSecret, withoutLogin } from '../../model/secrets.ts';
import { quoteWord } from '../../model/shell.ts';
import { byHand, local } from '../way.ts';
import { type AccessWay, typed } from './steps.ts';
import { changingUrl, knock, type Trouble } from './trouble.ts';

const routeOf = (context: Context, { remote, url }: Trouble): HttpRoute | undefined =>
  httpRouteOf(context, remote, url.value);

function typingLogin(trouble: Trouble, { helpers }: HttpRoute): AccessWay['steps'] {
  const helper = local('config', '--global', 'credential.helper', usualHelper());
  return [...(helpers.length > 0 ? [] : [helper]), knock(trouble)];
}

export function loggingIn(context: Context, trouble: Trouble): AccessWay[] {
  const route = routeOf(context, trouble);
  if (!route) return [{ goal: 'Connect in a terminal, where ssh can ask for the password', steps: [knock(trouble)] }];
  const goal =
    route.helpers.length > 0
      ? 'Log in once, for your credential helper to keep'
      : 'Have git keep logins, then log in once';
  return [{ goal, steps: typingLogin(trouble, route) }];
}

/** Replaces the login wherever it comes from. `purpose` says with which. Empty for a URL that takes none from git. */
export function changingLogin(context: Context, trouble: Trouble, purpose: string): AccessWay[] {
  const route = routeOf(context, trouble);
  if (!route) return [];
  const { value, configured, rewrite } = trouble.url;
  const bare = withoutLogin(value);
  if (holdsSecret(value) && bare !== value) {
    const goal = `Take the secret out of the URL, and log in ${purpose}`;
    const [edit] =
      rewrite && !holdsSecret(configured) ? [] : changingUrl(context, trouble, goal, withoutLogin(configured));
    if (!edit)
      return [byHand(`Replace the secret in the ${rewrite ? 'rule that rewrites the ' : ''}URL, to log in ${purpose}`)];
    const url = { ...trouble.url, value: bare, configured: withoutLogin(configured) };
    const urls = trouble.remote.urls.map((each) => (each.value === value ? url : each));
    const edited = { ...trouble, url, remote: { ...trouble.remote, urls } };
    return [{ goal, steps: [...edit.steps, ...typingLogin(edited, route)] }];
  }
  if (route.askPass) return [byHand(`Have the program that GIT_ASKPASS names log in ${purpose}`)];
  if (route.helpers.length === 0)
    return [{ goal: `Have git keep logins, then log in ${purpose}`, steps: typingLogin(trouble, route) }];
  const forgetting = typed(`echo ${quoteWord(`url=${value}`)} | git credential reject`);
  return [{ goal: `Forget the stored login, and log in ${purpose}`, steps: [forgetting, knock(trouble)] }];
}
