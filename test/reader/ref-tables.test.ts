import fc from 'fast-check';
import { expect } from 'vitest';
import { firstUnder, overlay, refTable, underExcept } from '../../src/model/refs.ts';
import { bisectedRefs } from '../../src/reader/packed-refs.ts';
import { test } from '../support/fixtures.ts';
import { runs } from '../support/properties.ts';

// Neighbours in byte order: "-" and "." sort before "/", and "0" just after it.
const NAMES = ['a/x', 'a/y/z', 'a-b/x', 'a.b', 'a0', 'a0b/x', 'é/x', 'z'].flatMap((name) =>
  ['heads', 'remotes', 'tags'].map((kind) => `refs/${kind}/${name}`),
);
const name = fc.constantFrom(...NAMES);
const prefix = fc.tuple(name, fc.nat(20)).map(([whole, length]) => whole.slice(0, length));
const folders = fc.subarray(['a', 'a/y', 'a-b', 'é', 'none'].map((remote) => `refs/remotes/${remote}/`));

test('every way into a table of refs gives what filtering the list from git gives', ({ box }) => {
  const repo = box.init('refs');
  const commit = repo.commit('one');
  repo.git('tag', '-am', 'tag', 'annotated');
  const tag = repo.git('rev-parse', 'annotated');
  const packed = NAMES.filter((_, index) => index % 4 > 0);
  const creations = packed.map((ref) => `create ${ref} ${ref.includes('tags') ? tag : commit}\n`);
  repo.feed(creations.join(''), 'update-ref', '--stdin');
  repo.git('pack-refs', '--all');
  const listed = Object.entries(repo.refs()).map(([ref, oid]) => ({ name: ref, oid }));
  const bytes = Buffer.from(repo.bytes('.git/packed-refs'), 'latin1');

  const change = fc.tuple(name, fc.constantFrom(null, { oid: 'moved' }, { oid: commit, target: 'refs/heads/z' }));
  const drawn = [fc.boolean(), fc.array(change), prefix, folders, fc.array(name)] as const;
  const property = fc.property(...drawn, (bisected, changed, start, skipped, asked) => {
    const changes = new Map(changed.map(([ref, value]) => [ref, value && { name: ref, ...value }]));
    const table = overlay(bisected ? bisectedRefs(bytes, 40).refs : refTable(listed), changes);
    const all = [...listed.filter((ref) => !changes.has(ref.name)), ...[...changes.values()].filter(Boolean)];
    all.sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));
    const under = all.filter((ref) => ref.name.startsWith(start));

    for (const ref of [...asked, ...NAMES.toSorted()])
      expect(table.get(ref)).toEqual(all.find((each) => each.name === ref));
    expect([...table.from(start)]).toEqual(all.filter((ref) => ref.name >= start));
    expect(table.count(start)).toBe(under.filter(({ target }) => !target).length);
    expect(firstUnder(table, start, ({ target }) => !target)).toEqual(under.find(({ target }) => !target));
    expect(underExcept(table, 'refs/remotes/', skipped)).toEqual(
      all.filter(
        (ref) => ref.name.startsWith('refs/remotes/') && !skipped.some((folder) => ref.name.startsWith(folder)),
      ),
    );
    expect(table.under(start)).toEqual(under);
  });
  fc.assert(property, runs(500, 10));
});

test('a packed line with no object id is neither listed nor counted', () => {
  const lines = [
    `${'a'.repeat(40)} refs/x/1`,
    `${'g'.repeat(40)} refs/x/2`,
    'abc refs/x/3',
    `${'b'.repeat(40)} refs/x/4`,
  ];
  const { refs } = bisectedRefs(Buffer.from(`# pack-refs with: sorted \n${lines.join('\n')}`), 40);
  expect([refs.count('refs/x/'), refs.get('refs/x/2')]).toEqual([2, undefined]);
  expect(Array.from(refs.from('refs/'), (ref) => ref.name)).toEqual(['refs/x/1', 'refs/x/4']);
});
