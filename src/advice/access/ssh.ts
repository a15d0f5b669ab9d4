import { withTilde } from '../../explain/places.ts';
import { exposedKey } from '../../model/access/failure.ts';
import { type SshSettings, sshRouteOf } from '../../model/access/ssh.ts';
import type { Context } from '../../model/context.ts';
import { PLATFORM } from '../../model/platform.ts';
import { parseUrl } from '../../model/url.ts';
import { byHand } from '../way.ts';
import { type AccessWay, program, typed } from './steps.ts';
import { knock, type Trouble } from './trouble.ts';

const settingsOf = (context: Context, { url }: Trouble): SshSettings | null =>
  sshRouteOf(context, url.value)?.settings ?? null;

function hostOf(context: Context, trouble: Trouble): string {
  const { host = parseUrl(trouble.url.value).host ?? 'the host', jump } = settingsOf(context, trouble) ?? {};
  return jump ? `${host} (or the jump host ${jump})` : host;
}

/** A server can print anything, so a file that was named goes into a command only if ssh's config names it too. */
function ownKey(settings: SshSettings | null, named: string | undefined): string | undefined {
  return settings?.keys.find(({ path }) => path === named)?.path.replace(/^-/, './-');
}

export function unlocking(context: Context, trouble: Trouble): AccessWay[] {
  const settings = settingsOf(context, trouble);
  const key = ownKey(settings, trouble.failure.key);
  if (!key) return [byHand('Give your key to an ssh agent, with ssh-add')];
  const name = withTilde(context.repo, key);
  if (settings?.agent || PLATFORM === 'windows')
    return [{ goal: `Unlock ${name} once, for your ssh agent to hold`, steps: [program('ssh-add', key)] }];
  const steps = [typed('eval "$(ssh-agent -s)"'), program('ssh-add', key)];
  return [{ goal: `Start an ssh agent in your shell, and unlock ${name} for it`, steps }];
}

export function gettingKeyAccepted(context: Context, trouble: Trouble): AccessWay[] {
  const settings = settingsOf(context, trouble);
  const host = hostOf(context, trouble);
  const exposed = ownKey(settings, exposedKey(trouble.failure));
  if (exposed && PLATFORM !== 'windows')
    return [{ goal: 'Keep the key to yourself', steps: [program('chmod', '600', exposed)] }];
  const present = settings?.keys.filter(({ exists }) => exists) ?? [];
  const files = present.map(({ path }) => withTilde(context.repo, path).replace(/(\.pub)?$/, '.pub'));
  const ways = [
    settings && present.length === 0
      ? byHand(`ssh has no key file for ${host}: make one with ssh-keygen, and add its .pub file to your account there`)
      : byHand(`Add your public key${files.length > 0 ? `, ${files.join(' or ')},` : ''} to your account on ${host}`),
    byHand('If your account has another key, name it with IdentityFile in your ssh config'),
  ];
  const unnamed = settings && settings.user !== 'git' && parseUrl(trouble.url.value).user === null;
  return unnamed
    ? [...ways, byHand(`ssh logs in as ${settings.user}; if the host wants the user git, put git@ before its name`)]
    : ways;
}

export function meetingHost(context: Context, trouble: Trouble): AccessWay[] {
  const { fingerprint, needsTerminal } = trouble.failure;
  const host = hostOf(context, trouble);
  if (!needsTerminal)
    return [
      byHand(
        `Your ssh config lets in only known hosts: get the key of ${host} from its owners, and add it to known_hosts`,
      ),
    ];
  const goal = `If ${fingerprint ?? 'its fingerprint'} is what the owners of ${host} publish, connect once and answer yes`;
  return [{ goal, steps: [knock(trouble, false)] }];
}

/** Removing the old key is never the first way: it is just what someone who poses as the server needs. */
export function checkingHost(context: Context, trouble: Trouble): AccessWay[] {
  const settings = settingsOf(context, trouble);
  const { fingerprint = 'the new fingerprint', said } = trouble.failure;
  const asking = byHand(
    `Find out from the owners of ${hostOf(context, trouble)}, by another route, whether ${fingerprint} is theirs`,
  );
  const file = /^Offending \S+ key in (.*):\d+$/m.exec(said)?.[1];
  // The key may be a jump host's.
  if (!settings || !said.includes(`key for ${settings.knownAs} has changed`)) return [asking];
  if (!file || !` ${settings.knownHostsFiles} `.includes(` ${file} `)) return [asking];
  const steps = [program('ssh-keygen', '-f', file, '-R', settings.knownAs), knock(trouble, false)];
  return [asking, { goal: 'Only if it is: forget the old key, then connect and accept that one', steps }];
}
