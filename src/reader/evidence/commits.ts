import type { GitObject } from '../../git/plumbing.ts';
import { decode } from '../../model/bytes.ts';
import { pace } from '../../model/pace.ts';
import type { Commit, Person } from '../../model/questions/history.ts';
import { mapped, paced } from '../../model/work.ts';
import { linksOf, type ObjectStore, subjectOf } from '../objects.ts';

const PERSON = {
  author: /\nauthor ([^<\n]*?) ?<([^>\n]*)> *(\d*)/,
  committer: /\ncommitter ([^<\n]*?) ?<([^>\n]*)> *(\d*)/,
};

const headerOf = ({ body }: GitObject): string => body.toString('latin1', 0, body.indexOf('\n\n') + 1 || body.length);

function personOf(header: string, role: keyof typeof PERSON): Person {
  const [, name = '', email = '', seconds = 0] = PERSON[role].exec(header) ?? [];
  return { name: decode(name), email: decode(email).toLowerCase(), at: Number(seconds) * 1000 };
}

function parseCommit(oid: string, object: GitObject): Commit {
  const header = headerOf(object);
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
  for (const [oid, object] of await objects.read([...new Set(lists.flat())])) {
    if (object.type === 'commit') commits.set(oid, parseCommit(oid, object));
    if (pace.due) await pace.rest();
  }
  return lists.map((oids) => oids.flatMap((oid) => commits.get(oid) ?? []));
}

export async function readDates(objects: ObjectStore, oids: readonly string[]): Promise<number[]> {
  const read = await objects.read(oids);
  return paced(
    mapped(oids, (oid) => {
      const object = read.get(oid);
      return object?.type === 'commit' ? personOf(headerOf(object), 'committer').at : 0;
    }),
  );
}
