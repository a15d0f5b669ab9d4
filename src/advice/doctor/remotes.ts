import { defaultFetchRefspec, moveIntoConfig } from '../../edit/remote-recipes.ts';
import { replaceUrl, setRefspecs } from '../../edit/value-recipes.ts';
import { checkFailures, isLocal } from '../../explain/access.ts';
import { pathOf } from '../../explain/places.ts';
import { oneRepository } from '../../model/access/ssh.ts';
import { checkedUses } from '../../model/live.ts';
import { refNameFault } from '../../model/refname.ts';
import type { RemoteUrl } from '../../model/remote.ts';
import { holdsSecret, withoutLogin } from '../../model/secrets.ts';
import { quoteWord } from '../../model/shell.ts';
import { slipIn, slipSentence } from '../../model/slips.ts';
import { blocksPushes, parseUrl, sameRepository } from '../../model/url.ts';
import { followingMove } from '../access/ways.ts';
import { type Examination, finding } from './finding.ts';

export const secrets: Examination = ({ repo, remotes }) => {
  const advice =
    'Anyone who sees the file, or the output of git remote -v, can use it. Keep it in a credential helper instead.';
  const inConfig = repo.config.entries.flatMap((entry) => {
    const { key, value } = entry;
    if (key.startsWith('url.') && holdsSecret(key))
      return [
        finding(
          'secret-in-url',
          'warning',
          'insteadOf',
          `The rewrite rule ${key} holds a password or token. ${advice}`,
          entry,
        ),
      ];
    if (!/^(remote\..*\.(push)?url|branch\..*\.(push)?remote)$/s.test(key) || !holdsSecret(value)) return [];
    const values = repo.config
      .raw(key)
      .map((line) => (holdsSecret(line.value) ? withoutLogin(line.value) : line.value));
    const fix =
      values.some(holdsSecret) || !entry.origin
        ? null
        : { title: `Take the secret out of ${key}`, config: [{ kind: 'list', key, values } as const] };
    return [finding('secret-in-url', 'warning', key, `${value} holds a password or token. ${advice}`, entry, fix)];
  });
  const inLegacy = remotes.all.flatMap(({ name, source, urls }) =>
    urls
      .filter(({ configured }) => source !== 'config' && holdsSecret(configured))
      .map((url) =>
        finding(
          'secret-in-url',
          'warning',
          name,
          `${url.configured} holds a password or token. ${advice}`,
          url.setting,
        ),
      ),
  );
  return [...inConfig, ...inLegacy];
};

export const insecureTransports: Examination = ({ remotes }) =>
  remotes.all.flatMap(({ name, urls, pushUrls }) =>
    [...new Map<string, RemoteUrl>([...urls.slice(0, 1), ...pushUrls].map((url) => [url.value, url])).values()].flatMap(
      ({ value, setting, rewrite }) => {
        const { transport, host } = parseUrl(value);
        if (!/^(http|git|ftp)$/.test(transport)) return [];
        const message = `${value} is not encrypted, so anyone on the way can read or change what passes. Use https or ssh, if the host offers it.`;
        return [
          finding(
            'insecure-transport',
            /^(localhost|127\.[\d.]+|::1)$/.test(host ?? '') ? 'note' : 'warning',
            name,
            message,
            rewrite?.rule ?? setting,
          ),
        ];
      },
    ),
  );

export const pushesElsewhere: Examination = (context) =>
  context.remotes.all.flatMap(({ name, urls: [url], pushUrls }) => {
    const [first] = pushUrls;
    if (!url || !first) return [];
    // A slip is a finding of its own, so each URL is taken as it was meant.
    const meant = (text: string): string => slipIn(text)?.mended ?? text;
    if (pushUrls.some(({ value }) => blocksPushes(value) || oneRepository(context, meant(value), meant(url.value))))
      return [];
    const message = `${name} fetches from ${url.value} but pushes to ${first.value}, which looks like another repository. One remote-tracking ref then serves both, so counts flip with each fetch and push. Make it a second remote, and set remote.pushDefault.`;
    return [finding('push-other-repository', 'warning', name, message, first.setting)];
  });

export const halfSetUp: Examination = (context) =>
  context.remotes.all.flatMap((remote) => {
    const { repo } = context;
    const { name, urls, pushUrls, refspecs } = remote;
    const entries = repo.config.within('remote', name);
    if (!urls[0]?.value && !remote.vcs) {
      // Settings for "origin" in the user's own config are meant for whichever repositories have one.
      const intended =
        pushUrls.some(({ value }) => value) || entries.every(({ scope }) => scope === 'global' || scope === 'system');
      return [
        finding(
          'no-url',
          intended ? 'note' : 'error',
          name,
          `${name} has settings but no url, so git fetch ${name} fails. Give it one, or remove it.`,
          entries[0],
        ),
      ];
    }
    if (refspecs.fetch.length > 0 || remote.mirror?.on) return [];
    const usual = repo.location.workTree === null || refspecs.push.length > 0;
    const fixable = remote.source === 'config' && !refNameFault(`refs/remotes/${name}/x`);
    const message = `${name} has no fetch refspec, so a fetch stores none of its branches and none can be an upstream.${usual ? ' That is usual in a bare clone, or for a remote that is only pushed to.' : ''}`;
    return [
      finding(
        'no-fetch-refspec',
        usual ? 'note' : 'warning',
        name,
        message,
        urls[0]?.setting,
        fixable ? setRefspecs(context, remote, 'fetch', [defaultFetchRefspec(name)]) : null,
      ),
    ];
  });

export const malformedUrls: Examination = (context) =>
  context.remotes.all.flatMap((remote) =>
    [...new Map([...remote.pushUrls, ...remote.urls].map((url) => [url.configured, url])).values()].flatMap((url) => {
      const slip = slipIn(url.value) && slipIn(url.configured);
      // A folder may have any name.
      if (!slip || (isLocal(url.value) && context.knowledge.ask('pathExists', url.value) !== false)) return [];
      const message = `The ${url.key} of ${remote.name} has a slip. ${slipSentence(slip)}`;
      return [
        finding(
          'malformed-url',
          'error',
          remote.name,
          message,
          url.setting,
          replaceUrl(context, remote, url, slip.mended),
        ),
      ];
    }),
  );

export const legacyRemotes: Examination = (context) =>
  context.remotes.all.flatMap((remote) => {
    const setting = remote.urls[0]?.setting;
    if (remote.source === 'config' || !setting?.origin) return [];
    const message = `${remote.name} is defined in ${pathOf(context.repo, setting.origin.file)}. git remote does not list it, and git 3.0 is planned to stop reading such files.`;
    return [finding('legacy-remote', 'warning', remote.name, message, setting, moveIntoConfig(context, remote))];
  });

export const moved: Examination = (context) =>
  context.remotes.all.flatMap(checkedUses).flatMap((use) => {
    const { remote, url, endpoint } = use;
    const listing = context.live.get(endpoint.key);
    const to = listing?.ok && listing.movedTo;
    if (!to) return [];
    const [step] = followingMove(context, use, to)[0]?.steps ?? [];
    const message = `The server redirects ${url.value} to ${to}, and git follows it for now. That can end, or the old address can be given to another repository.`;
    const severity = sameRepository(url.value, to) ? 'note' : 'warning';
    return [finding('moved', severity, remote.name, message, url.setting, step?.kind === 'edit' ? step.recipe : null)];
  });

export const unreachable: Examination = (_, { remotes }) =>
  remotes.flatMap((state) => {
    const { name, urls } = state.remote;
    const more = `refscope access --check ${name.startsWith('-') ? '-- ' : ''}${quoteWord(name)} gives the ways out.`;
    return checkFailures(state).map((text) =>
      finding('unreachable-remote', 'error', name, `${text.replace(/\.?$/, '.')} ${more}`, urls[0]?.setting),
    );
  });
