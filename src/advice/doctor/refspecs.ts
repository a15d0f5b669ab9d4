import type { Recipe } from '../../edit/recipe.ts';
import { defaultFetchRefspec } from '../../edit/remote-recipes.ts';
import { say } from '../../explain/reasons.ts';
import type { Context } from '../../model/context.ts';
import { previewOf } from '../../model/preview.ts';
import { HEADS, REMOTES } from '../../model/refname.ts';
import { backward, fixedPrefix, localNameOf, type ParsedRefspec, type Refspec } from '../../model/refspec.ts';
import type { Remote } from '../../model/remote.ts';
import { type Examination, type Finding, finding } from './finding.ts';

/** Changes one refspec's line, or with null removes it. */
function replacing(remote: Remote, spec: ParsedRefspec, text: string | null): Recipe | null {
  if (remote.source !== 'config' || !spec.setting?.origin) return null;
  const values = remote.refspecs[spec.direction].flatMap((other) => (other === spec ? (text ?? []) : other.text));
  return {
    title: text === null ? `Remove the refspec ${spec.text}` : `Change ${spec.text} to ${text}`,
    config: [{ kind: 'list', key: `remote.${remote.name}.${spec.direction}`, values }],
  };
}

export const invalidRefspecs: Examination = ({ remotes }) =>
  remotes.all.flatMap((remote) =>
    [...remote.refspecs.fetch, ...remote.refspecs.push].flatMap((spec) => {
      if (spec.valid) return [];
      const message = `git rejects the ${spec.direction} refspec ${spec.text}: ${spec.fault.cause}. Until it is corrected, fetch, pull and push fail for every remote.`;
      const only = spec.direction === 'fetch' && remote.refspecs.fetch.length === 1;
      return [
        finding(
          'invalid-refspec',
          'error',
          remote.name,
          message,
          spec.setting,
          replacing(remote, spec, only ? defaultFetchRefspec(remote.name) : null),
        ),
      ];
    }),
  );

const full = (name: string): string => (name.includes('*') ? name : localNameOf(name));

/** The source that `other` also sends to the destination of `spec`, if that is a different one. */
function rivalSource(spec: Refspec, other: Refspec): string | null {
  if (!spec.dst || !other.dst) return null;
  const source =
    full(spec.dst) === full(other.dst)
      ? full(other.src)
      : other.pattern && !spec.pattern
        ? backward(other, full(spec.dst))
        : null;
  return source === full(spec.src) ? null : source;
}

function collisionsWithin(context: Context, remote: Remote, specs: readonly Refspec[]): Finding[] {
  return specs.flatMap((spec, index) => {
    const rival = specs.find(
      (other, at) => (spec.pattern === other.pattern ? at < index : other.pattern) && rivalSource(spec, other),
    );
    const source = rival && rivalSource(spec, rival);
    // A push that names a destination outright simply takes it from a pattern.
    if (!rival || !source || (spec.direction === 'push' && rival.pattern && !spec.pattern)) return [];
    const certain = !rival.pattern || context.repo.refs.get(source) !== undefined;
    const message = `${spec.text} and ${rival.text} send different sources to ${spec.dst}. git ${spec.direction} fails or drops one whenever both exist. Give one of them another destination.`;
    return [finding('refspec-collision', certain ? 'error' : 'warning', remote.name, message, spec.setting)];
  });
}

export const collisions: Examination = (context, { remotes: states }) =>
  states.flatMap(({ remote, listing }, index) => {
    const found = [
      ...collisionsWithin(context, remote, remote.fetch),
      ...collisionsWithin(context, remote, remote.push),
    ];
    for (const spec of remote.fetch.filter(({ dst }) => dst?.startsWith(REMOTES))) {
      const other = states
        .slice(0, index)
        .find((state) => state.remote.fetch.some(({ dst }) => dst === spec.dst))?.remote;
      const message = `${remote.name} and ${other?.name} both fetch into ${spec.dst}, so each fetch overwrites or prunes what the other brought.`;
      if (other)
        found.push(
          finding(
            'refspec-collision',
            'error',
            remote.name,
            message,
            spec.setting,
            spec.src === `${HEADS}*` && spec.text !== defaultFetchRefspec(remote.name)
              ? replacing(remote, spec, defaultFetchRefspec(remote.name))
              : null,
          ),
        );
    }
    // One refspec gives each remote-tracking ref one source, however many refs the remote has.
    const lone = remote.fetch.length === 1 && remote.fetch[0]?.dst?.startsWith(REMOTES);
    const refused =
      found.length === 0 && listing?.ok && !lone
        ? previewOf(context, 'fetch', ['--no-tags', '--', remote.name]).refused
        : null;
    return refused?.rule === 'two-fetch-sources'
      ? [finding('refspec-collision', 'error', remote.name, `git fetch fails. ${say(refused)}`, refused.setting)]
      : found;
  });

function reachesBranches({ dst, src, pattern, matching, direction }: Refspec): boolean {
  const side = dst ?? (direction === 'push' ? src : '');
  if (!pattern) return matching || (side !== '' && localNameOf(side).startsWith(HEADS));
  return side.startsWith(HEADS) || HEADS.startsWith(fixedPrefix(side));
}

export const dangerousRefspecs: Examination = ({ repo, remotes }) =>
  remotes.all.flatMap((remote) => {
    if (remote.mirror?.on) return [];
    const prunes = remote.prune?.on ?? repo.config.isOn('fetch.prune');
    const found = (spec: Refspec, harm: string, cure: string | null): Finding =>
      finding(
        'dangerous-refspec',
        'warning',
        remote.name,
        `With the refspec ${spec.text}, a plain git ${spec.direction} ${harm}, without asking.`,
        spec.setting,
        replacing(remote, spec, cure),
      );
    const pushes = remote.push
      .filter((spec) => !spec.negative && reachesBranches(spec))
      .flatMap((spec) => {
        if (spec.src === '' && !spec.matching) return [found(spec, `deletes ${spec.dst} on ${remote.name}`, null)];
        return spec.force
          ? [found(spec, `overwrites branches on ${remote.name}, dropping other people's commits`, spec.text.slice(1))]
          : [];
      });
    // A bare repository that fetches into its own branches is a mirror in all but name.
    const fetches = (repo.location.workTree ? remote.fetch : []).filter(
      (spec) => reachesBranches(spec) && (spec.force || (prunes && spec.pattern)),
    );
    const cure = (spec: Refspec): string => (spec.pattern ? defaultFetchRefspec(remote.name) : spec.text.slice(1));
    return [
      ...pushes,
      ...fetches.map((spec) =>
        found(
          spec,
          `${spec.force ? 'overwrites' : 'deletes'} your own branches, dropping unpushed commits`,
          cure(spec),
        ),
      ),
    ];
  });
