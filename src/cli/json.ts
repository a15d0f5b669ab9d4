import { shownValue } from '../explain/details.ts';
import { say } from '../explain/reasons.ts';
import { refspecSentence } from '../explain/refspec.ts';
import type { Entry } from '../model/config/config.ts';
import type { Distance } from '../model/knowledge.ts';
import type { BranchState, Overview, RemoteState, Tracking } from '../model/overview.ts';
import type { Preview } from '../model/preview.ts';
import type { Reason } from '../model/reason.ts';
import { HEADS } from '../model/refname.ts';
import type { ParsedRefspec } from '../model/refspec.ts';
import type { RemoteUrl } from '../model/remote.ts';
import { classify } from '../model/remote-refs.ts';
import type { Repository } from '../model/repository.ts';

export const VERSION = 1;

export const time = (at: number | null): string | null => (at === null ? null : new Date(at).toISOString());
const reasons = (chain: readonly Reason[]): object[] =>
  chain.map((reason) => ({ text: say(reason), origin: reason.setting?.origin ?? null }));
const setting = (entry: Entry | undefined): object | null =>
  entry ? { value: shownValue(entry), origin: entry.origin } : null;

function counts(distance: Distance | null): object {
  if (distance?.state === 'counted')
    return { ahead: distance.ahead, behind: distance.behind, ...(distance.cutOff ? { cutOff: true } : {}) };
  const error =
    distance?.state === 'missing'
      ? `The commit ${distance.oid} is not in this repository.`
      : distance?.state === 'unknown'
        ? distance.why
        : undefined;
  return { ahead: null, behind: null, error };
}

function url({ value, configured, setting: line, rewrite }: RemoteUrl): object {
  return {
    value,
    configured,
    origin: line?.origin ?? null,
    ...(rewrite ? { rewrite: { kind: rewrite.kind, origin: rewrite.rule.origin } } : {}),
  };
}

function refspec(spec: ParsedRefspec): object {
  return {
    value: spec.text,
    origin: spec.setting?.origin ?? null,
    ...(spec.valid ? {} : { error: refspecSentence(spec) }),
  };
}

function check(repo: Repository, { remote, listing, pushListings }: RemoteState): object {
  const pushUrls = pushListings.map((push) => ({
    url: push.url,
    ok: push.listing.ok,
    ...(push.listing.ok ? { movedTo: push.listing.movedTo } : { error: push.listing.error, cause: push.listing.cause }),
  }));
  if (listing?.ok)
    return {
      ok: true,
      at: time(listing.at),
      head: listing.head,
      movedTo: listing.movedTo,
      branches: classify(repo, remote, listing.refs),
      pushUrls,
    };
  return {
    ok: false,
    at: time(listing?.at ?? Date.now()),
    error: listing?.error ?? `${remote.name} has no URL.`,
    cause: listing?.cause ?? 'other',
    pushUrls,
  };
}

function remoteJson(repo: Repository, state: RemoteState, checked: boolean): object {
  const { remote } = state;
  return {
    name: remote.name,
    source: remote.source,
    fetchUrl: remote.urls[0] ? url(remote.urls[0]) : null,
    pushUrls: remote.pushUrls.map(url),
    fetchRefspecs: remote.refspecs.fetch.map(refspec),
    pushRefspecs: remote.refspecs.push.map(refspec),
    urls: remote.urls.map(url),
    head: state.head,
    lastFetch: time(state.lastFetch),
    pullDefault: state.pullDefault,
    pushDefault: state.pushDefault,
    mirror: remote.mirror?.on ?? false,
    prune: remote.prune?.on ?? null,
    tagOpt: setting(remote.tagOpt),
    uploadpack: setting(remote.uploadPack),
    receivepack: setting(remote.receivePack),
    proxy: setting(remote.proxy),
    proxyAuthMethod: setting(remote.proxyAuthMethod),
    check: checked ? check(repo, state) : undefined,
  };
}

function tracking({ ref, why, distance, damaged }: Tracking): object {
  const cause = why.at(-1);
  if (ref === null) return { ref, reason: cause ? say(cause) : '' };
  return { ref, ...counts(distance), ...(damaged ? { error: `${ref} is damaged.` } : {}) };
}

function branchJson(branch: BranchState): object {
  const { destinations, none, why } = branch.plainPush;
  return {
    name: branch.name,
    oid: branch.oid ?? '',
    error: branch.commitMissing
      ? `The commit ${branch.oid} is not in this repository.`
      : branch.oid
        ? undefined
        : none && say(none),
    upstream: tracking(branch.upstream),
    push: tracking(branch.push),
    destinations: destinations.map(({ update: { place }, ref, status, lag, distance }) => ({
      remote: place.remote.name,
      url: place.url.value,
      ref,
      status,
      basis: place.basis,
      ...counts(lag === 'not-here' ? null : distance),
      lag: lag ?? undefined,
    })),
    noPushReason: none && say(none),
    why: { upstream: reasons(branch.upstream.why), push: reasons(branch.push.why), destinations: reasons(why) },
  };
}

export function showJson(repo: Repository, { remotes, branches }: Overview, checked: boolean): object {
  const { ref, oid } = repo.head;
  return {
    version: VERSION,
    head: { branch: ref?.startsWith(HEADS) ? ref.slice(HEADS.length) : ref, oid },
    remotes: remotes.map((state) => remoteJson(repo, state, checked)),
    branches: branches.map(branchJson),
  };
}

export function previewJson(preview: Preview, withLeftOut: boolean): object {
  const { refused, integration } = preview;
  return {
    version: VERSION,
    refused: refused && say(refused),
    updates: preview.updates.map(({ place, src, dst, result, forMerge, oldOid, newOid, distance, cause, verdict }) => ({
      url: place.url.value,
      src,
      dst,
      result,
      forMerge,
      oldOid,
      newOid,
      gained: distance?.state === 'counted' ? distance.ahead : null,
      lost: distance?.state === 'counted' ? distance.behind : null,
      why: reasons([cause, verdict]),
    })),
    integration: integration
      ? {
          result: integration.outcome,
          heads: integration.heads.map(({ src }) => src),
          replayed: integration.replayed?.map(({ oid }) => oid) ?? null,
          why: reasons(integration.why),
        }
      : undefined,
    remotes: preview.places.map(({ remote, url: { value }, basis, at, listed, error }) => ({
      remote: remote.name,
      url: value,
      basis,
      at: time(at),
      listed,
      error,
    })),
    why: reasons(preview.why),
    failures: preview.failures.map(say),
    notes: preview.notes.map(say),
    notModelled: preview.notModelled.map(({ args }) => args[0]),
    leftOut: withLeftOut ? preview.leftOut.map(({ ref, why }) => ({ ref, reason: say(why) })) : undefined,
  };
}

export function refspecJson(spec: ParsedRefspec): object {
  const common = { version: VERSION, explanation: refspecSentence(spec), valid: spec.valid };
  if (!spec.valid) return { ...common, at: spec.fault.at };
  const { force, negative, pattern, matching, src, dst } = spec;
  return { ...common, force, negative, pattern, matching, src, dst };
}
