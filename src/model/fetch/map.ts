import { currentBranch, mergeLinesOf } from '../branch.ts';
import type { Entry, Setting } from '../config/config.ts';
import type { Context } from '../context.ts';
import { because, type Reason, Refusal } from '../reason.ts';
import { expansions, isObjectId, refNameFault, TAGS } from '../refname.ts';
import { type Ref, type RefTable, refsCalled, refTable } from '../refs.ts';
import { excludedBy, fixedPrefix, forward, localNameOf, looksLikeLogin, type Refspec } from '../refspec.ts';
import type { RemoteRefs } from '../remote-refs.ts';
import type { LeftOut } from '../update.ts';
import { filtered, forEach, type Work } from '../work.ts';

/** A remote ref that the fetch wants, and where it goes. */
export interface Wanted {
  src: string;
  /** null where nothing is known of the ref. */
  oid: string | null;
  dst: string | null;
  force: boolean;
  /** How it appears in FETCH_HEAD. A remote-tracking ref updated on the side does not. */
  role: 'merge' | 'not-for-merge' | 'aside';
  cause: Reason;
}

/** What a fetch from one remote has been told to do. */
export interface FetchOrder {
  place: RemoteRefs;
  typed: Refspec[];
  configured: Refspec[];
  /** From `--refmap`; null where that was not given. */
  refmap: Refspec[] | null;
  /** `setting` is the remote's tagOpt, where that decides. */
  tags: { mode: 'all' | 'none' | 'follow'; setting: Setting | undefined };
  /** With no refspec typed, a fetch may record the remote's default branch. */
  plain: boolean;
  prefetch: boolean;
}

/** git asks the remote to list only the names that its refspecs could match, and those with the `prefixes`. */
export function askedFor(
  { repo }: Context,
  { tags }: FetchOrder,
  specs: readonly Refspec[],
  prefixes: readonly string[],
): (name: string) => boolean {
  const all = [
    ...(tags.mode === 'none' ? [] : [TAGS]),
    ...prefixes,
    ...specs.flatMap(({ src, pattern, negative }) =>
      negative ? [] : pattern ? fixedPrefix(src) : expansions(src || 'HEAD'),
    ),
  ];
  const listsAll = /^[01]$/.test(repo.config.last('protocol.version')?.value ?? '');
  return (name) => listsAll || all.some((prefix) => name.startsWith(prefix));
}

/** The branch's `merge` lines, if they are about the remote that is fetched. */
function ownMergeLines({ repo }: Context, { place }: FetchOrder): readonly Entry[] {
  const branch = currentBranch(repo);
  return branch?.remote?.value === place.remote.name ? mergeLinesOf(branch) : [];
}

/** What is listed when no refspec is typed. A short merge line is not expanded for that. */
export function askedForByDefault(context: Context, order: FetchOrder): (name: string) => boolean {
  const merges = ownMergeLines(context, order).map(({ value }) => value);
  return askedFor(context, order, [...order.place.remote.fetch, ...order.configured], ['HEAD', ...merges]);
}

const causeOf = (spec: Refspec): Reason =>
  because(
    spec.setting ? 'refspec' : spec.src === `${TAGS}*` && !spec.force ? 'all-tags' : 'typed-refspec',
    [spec.text],
    spec.setting,
  );

export class FetchMap {
  wanted: Wanted[] = [];
  readonly leftOut: LeftOut[] = [];

  constructor(
    private readonly context: Context,
    private readonly order: FetchOrder,
  ) {}

  /** What one refspec selects from `refs`; a plain name that is not there selects nothing. */
  *select(
    spec: Refspec,
    role: Wanted['role'],
    cause = causeOf(spec),
    refs: RefTable = this.order.place.refs,
  ): Work<Wanted[]> {
    const { repo } = this.context;
    const { force } = spec;
    if (spec.negative) return [];
    const found: Wanted[] = [];
    const want = ({ name, oid }: Ref, dst: string | null): void => {
      if (dst !== null && (!dst.startsWith('refs/') || refNameFault(dst) !== null))
        this.leftOut.push({ ref: name, why: because('funny-ref', [dst]) });
      else found.push({ src: name, oid: oid || null, dst, force, role, cause });
    };
    if (spec.pattern) {
      const match = (ref: Ref): void => {
        const dst = forward(spec, ref.name);
        if (dst !== null && !repo.refs.get(dst)?.target) want(ref, dst);
      };
      const head = refs.get('HEAD');
      if (head) match(head);
      yield* forEach(refs.under(fixedPrefix(spec.src)), (ref) => ref.name === 'HEAD' || match(ref));
    } else {
      const byId: Ref | false = isObjectId(spec.src, repo.oidLength) && { name: spec.src, oid: spec.src.toLowerCase() };
      const ref = byId || refsCalled(refs, spec.src || 'HEAD')[0];
      if (ref) want(ref, spec.dst ? localNameOf(spec.dst) : null);
    }
    return found;
  }

  /** Like `select`, but a name that the remote is known to lack stops the fetch. */
  private *demand(spec: Refspec, role: Wanted['role'], cause = causeOf(spec)): Work<Wanted[]> {
    const { place } = this.order;
    const name = spec.src || 'HEAD';
    const selected = yield* this.select(spec, role, cause);
    if (selected.length > 0 || spec.pattern || spec.negative || refsCalled(place.refs, name).length > 0)
      return selected;
    const likely = name === 'HEAD' ? name : this.context.repo.refs.get(TAGS + name) ? TAGS + name : localNameOf(name);
    if (looksLikeLogin(spec)) throw new Refusal('no-remote-ref', [spec.text, place.basis], spec.setting);
    if (place.knows(likely)) throw new Refusal('no-remote-ref', [name, place.basis], spec.setting);
    return yield* this.select(spec, role, cause, refTable([{ name: likely, oid: '' }]));
  }

  /** Refspecs on the command line choose the refs; the configured ones then only say where else to store them. */
  *selectTyped(): Work<Wanted[]> {
    const { typed, refmap, configured } = this.order;
    for (const spec of typed) this.add(yield* this.demand(spec, 'merge'));
    const sources = new Map<string, Ref>();
    yield* forEach(this.wanted, ({ src, oid }) => sources.set(src, { name: src, oid: oid ?? '' }));
    const fetched = refTable([...sources.values()]);
    let aside: Wanted[] = [];
    for (const spec of refmap ?? configured) {
      const cause = because('stored-too', [spec.text], spec.setting);
      aside = aside.concat(yield* this.select(spec, 'aside', cause, fetched));
    }
    return aside;
  }

  add(more: readonly Wanted[]): void {
    this.wanted = this.wanted.concat(more);
  }

  /** With no refspec typed: the remote's own, and the current branch's `merge` lines if this is its remote. */
  *selectConfigured(): Work<void> {
    const { place, configured } = this.order;
    const branch = currentBranch(this.context.repo);
    const merges = mergeLinesOf(branch);
    const own = ownMergeLines(this.context, this.order);
    const plain = (src: string): Refspec => ({
      valid: true,
      text: src,
      direction: 'fetch',
      setting: null,
      force: false,
      negative: false,
      pattern: false,
      matching: false,
      src,
      dst: null,
    });
    if (configured.length === 0 && own.length === 0) {
      if (!this.order.prefetch) this.wanted = yield* this.demand(plain('HEAD'), 'merge', because('fetches-head'));
      return;
    }
    for (const [index, spec] of configured.entries())
      this.add(
        yield* this.demand(spec, index === 0 && merges.length === 0 && !spec.pattern ? 'merge' : 'not-for-merge'),
      );
    const listed = askedForByDefault(this.context, this.order);
    for (const merge of own) {
      const names = expansions(merge.value);
      const already = this.wanted.find(({ src }) => names.includes(src));
      const cause = because('branch-merge', [branch?.name ?? '', merge.value], merge);
      if (already) already.role = 'merge';
      else if (merge.value.startsWith('refs/') && !place.knows(merge.value))
        this.add(yield* this.demand(plain(merge.value), 'merge', cause));
      else this.add((yield* this.select(plain(merge.value), 'merge', cause)).filter(({ src }) => listed(src)));
    }
  }

  /** Applies negative refspecs, then allows each local ref one source. */
  *settle(): Work<void> {
    const { typed, configured } = this.order;
    const negatives = (typed.length > 0 ? typed : configured).filter(({ negative }) => negative);
    const byDestination = new Map<string, Wanted>();
    this.wanted = yield* filtered(this.wanted, (wanted) => {
      const { src, dst } = wanted;
      const negative = excludedBy(negatives, src);
      if (negative) this.leftOut.push({ ref: src, why: because('excluded', [negative.text, src], negative.setting) });
      if (negative || dst === null) return !negative;
      const earlier = byDestination.get(dst);
      if (!earlier) byDestination.set(dst, wanted);
      else if (earlier.src !== src && (earlier.role === 'aside') === (wanted.role === 'aside')) {
        throw new Refusal('two-fetch-sources', [dst, earlier.src, src], wanted.cause.setting);
      }
      return !earlier;
    });
  }
}
