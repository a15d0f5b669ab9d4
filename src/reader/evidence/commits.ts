import type { GitObject } from '../../git/plumbing.ts';
import { decode } from '../../model/bytes.ts';
import { Pace } from '../../model/pace.ts';
import type { Commit, Person } from '../../model/questions/history.ts';
import { linksOf, type ObjectStore, subjectOf } from '../objects.ts';

function personOf(header: string, role: 'author' | 'committer'): Person {
  const [, name = '', email = '', seconds = 0] =
    new RegExp(`\n${role} ([^<\n]*?) ?<([^>\n]*)> *(\\d*)`).exec(header) ?? [];
  return { name: decode(name), email: decode(email).toLowerCase(), at: Number(seconds) * 1000 };
}

function parseCommit(oid: string, object: GitObject): Commit {
  const { body } = object;
  const header = body.toString('latin1', 0, body.indexOf('\n\n') + 1 || body.length);
  return {
    oid,
    subject: subjectOf(object),
    tree: /^tree (\w+)/.exec(header)?.[1] ?? '',
    parents: linksOf(object),
    author: personOf(header, 'author'),
    committer: personOf(header, 'committer'),
  };
}

/** One read for all the lists. What is missing is left out. */
export async function readCommits(objects: ObjectStore, lists: readonly (readonly string[])[]): Promise<Commit[][]> {
  const commits = new Map<string, Commit>();
  const pace = new Pace();
  for (const [oid, object] of await objects.read([...new Set(lists.flat())])) {
    if (object.type === 'commit') commits.set(oid, parseCommit(oid, object));
    if (pace.due) await pace.rest();
  }
  return lists.map((oids) => oids.flatMap((oid) => commits.get(oid) ?? []));
}
