/* What real git answers, in the shapes that refscope reports. */
import { expect } from 'vitest';
import type { Place } from './sandbox.ts';

export function gitConfig(place: Place) {
  const fields = place.git('config', '--list', '--show-scope', '--show-origin', '-z').split('\0');
  return Array.from({ length: Math.floor(fields.length / 3) }, (_, index) => {
    const [scope, origin, pair] = fields.slice(3 * index);
    const [key, value = null] = pair.split(/\n(.*)/s);
    return { scope, file: origin.startsWith('file:') ? place.file(origin.slice('file:'.length)) : null, key, value };
  });
}

export async function ourConfig(place: Place) {
  const { entries } = (await place.open()).context.repo.config;
  return entries.map(({ scope, origin, key, value, bare }) => ({
    scope,
    file: origin?.file ?? null,
    key,
    value: bare ? null : value,
  }));
}

export function gitUrls(place: Place, remote: string) {
  const lines = place.tryGit('remote', '-v').stdout.split('\n');
  const own = lines.filter((line) => line.startsWith(`${remote}\t`)).map((line) => line.slice(remote.length + 1));
  const of = (kind: string) => own.flatMap((line) => new RegExp(`^(.*) \\(${kind}\\)`).exec(line)?.[1] ?? []);
  return { fetch: of('fetch')[0] ?? null, push: of('push') };
}

export function ourUrls(remote: { fetchUrl: { value: string } | null; pushUrls: { value: string }[] }) {
  return { fetch: remote.fetchUrl?.value ?? null, push: remote.pushUrls.map(({ value }) => value) };
}

/** `@{upstream}` or `@{push}`, with true counts. */
export function gitTracking(place: Place, branch: string, kind: 'upstream' | 'push') {
  const ref = place.git('for-each-ref', `--format=%(${kind})`, `refs/heads/${branch}`) || null;
  if (ref === null) return { ref };
  const exists = place.tryGit('show-ref', '--verify', '--quiet', ref).status === 0;
  return { ref, ...(exists ? place.trueCounts(`refs/heads/${branch}`, ref) : { ahead: null, behind: null }) };
}

const STATUSES: Record<string, string> = {
  '=': 'up to date',
  ' ': 'fast-forwardable',
  '*': 'create',
  '!': 'local out of date',
  '+': 'local out of date',
};

/** Where `git push` sends a branch when it is checked out. */
export function gitDestinations(place: Place, branch: string) {
  const head = place.git('symbolic-ref', 'HEAD');
  place.git('symbolic-ref', 'HEAD', `refs/heads/${branch}`);
  const { stdout } = place.tryGit('push', '--dry-run', '--porcelain');
  place.git('symbolic-ref', 'HEAD', head);
  let url = '';
  return sorted(
    stdout.split('\n').flatMap((line) => {
      if (line.startsWith('To ')) url = line.slice(3);
      const [, flag, src, ref] = /^(.)\t(.*):(.*?)\t/.exec(line) ?? [];
      return src === `refs/heads/${branch}` || src === 'HEAD' ? [{ url, ref, status: STATUSES[flag] }] : [];
    }),
  );
}

export function ourDestinations(branch: { destinations: { url: string; ref: string; status: string }[] }) {
  return sorted(branch.destinations.map(({ url, ref, status }) => ({ url, ref, status })));
}

export const sorted = <T>(items: T[]) => items.toSorted((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));

/** Asserts that everything `show --json` says of the repository is what git says, and returns the document. */
export async function expectAgreement(place: Place, { check = false, compareConfig = true } = {}) {
  const shown = await place.show({ check });
  // git names config files from the top of the worktree, so they can be compared only there.
  if (compareConfig) expect(await ourConfig(place)).toEqual(gitConfig(place));
  expect(shown.remotes.filter(({ source }) => source === 'config').map(({ name }) => name)).toEqual(
    place.lines('remote'),
  );
  for (const name of place.lines('remote')) expect(ourUrls(shown.remote(name)), name).toEqual(gitUrls(place, name));
  expect(shown.branches.map(({ name }) => name)).toEqual(
    place.lines('for-each-ref', '--format=%(refname:lstrip=2)', 'refs/heads'),
  );
  for (const branch of shown.branches) {
    const { name } = branch;
    expect(branch.upstream, `${name}@{upstream}`).toMatchObject(gitTracking(place, name, 'upstream'));
    expect(branch.push, `${name}@{push}`).toMatchObject(gitTracking(place, name, 'push'));
    if (check) expect(ourDestinations(branch), `git push on ${name}`).toEqual(gitDestinations(place, name));
    expect(branch.noPushReason === null).toBe(branch.destinations.length > 0);
  }
  return shown;
}
