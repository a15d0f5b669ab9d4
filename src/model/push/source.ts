import { branchOf } from '../branch.ts';
import type { Context } from '../context.ts';
import { Refusal } from '../reason.ts';
import { HEADS, isObjectId, TAGS } from '../refname.ts';
import { type Ref, type RefTable, refsCalled } from '../refs.ts';
import type { Head } from '../repository.ts';
import { pushRefOf, upstreamOf } from '../tracking.ts';

/** What a push sends. */
export interface Source {
  /** A full ref name, or the revision as it was typed. */
  name: string;
  /** null until the repository has been asked. */
  oid: string | null;
  /** The ref that it is, or leads to; null for a revision such as `main~4`. */
  ref: string | null;
  symbolic: boolean;
}

/** The refs that a push takes a name to mean. Branches, tags and full names hide other matches. */
export function bestMatches(refs: RefTable, name: string): Ref[] {
  const all = refsCalled(refs, name).filter((ref) => ref.name !== 'HEAD');
  const strong = all.filter((ref) => [name, `refs/${name}`, HEADS + name, TAGS + name].includes(ref.name));
  return strong.length > 0 ? strong : all;
}

export function sourceOfRef({ name, oid, target }: Ref): Source {
  return { name, oid, ref: target ?? name, symbolic: target !== undefined };
}

/** Resolves the forms that depend on remotes here, so that they follow the same rules as the Overview. */
function trackingRevision(context: Context, head: Head, text: string): string {
  const [written, name = '', mark = ''] = /^(.*?)@\{(u|upstream|push)\}/i.exec(text) ?? [];
  if (!written || name.includes('@{')) return text;
  const ref = ['', '@', 'HEAD'].includes(name) ? head.ref : HEADS + name;
  const resolve = mark.toLowerCase() === 'push' ? pushRefOf : upstreamOf;
  const tracking = ref && resolve(context, branchOf(context.repo, ref)).ref;
  if (!tracking) throw new Refusal('no-source', [text]);
  return tracking + text.slice(written.length);
}

/** A source that is not simply the name of one ref. */
export function sourceOfRevision(context: Context, head: Head, text: string): Source {
  const { repo, knowledge } = context;
  if (text === 'HEAD') {
    if (!head.oid) throw new Refusal('no-source', [text]);
    return { name: head.ref ?? text, oid: head.oid, ref: head.ref ?? text, symbolic: head.ref !== null };
  }
  const expression = trackingRevision(context, head, text);
  const oid = isObjectId(text, repo.oidLength)
    ? text.toLowerCase()
    : (refsCalled(repo.refs, expression)[0]?.oid ?? knowledge.ask('revision', expression));
  if (oid === null || (oid && knowledge.ask('object', oid) === null)) throw new Refusal('no-source', [text]);
  return { name: text, oid: oid ?? null, ref: /^[A-Z_]+_HEAD$/.test(text) ? text : null, symbolic: false };
}
