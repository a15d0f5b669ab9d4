import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import type { Environment } from '../model/config/environment.ts';
import { Git, outputOf, type Ran, type RunOptions } from './git.ts';
import { looseForm, type NewObject, packOf, uncompressed } from './object-files.ts';

/** git aimed at another repository. Its commands still go to the first one's log. */
class Redirected extends Git {
  constructor(
    private readonly inner: Git,
    private readonly redirection: Environment,
  ) {
    super(inner.cwd, { ...inner.env, ...redirection });
  }

  override run(args: readonly string[], options: RunOptions = {}): Promise<Ran> {
    return this.inner.run(args, { ...options, env: { ...this.redirection, ...options.env } });
  }
}

/** More files than this take longer to write than git takes to index one pack. */
const FEW_FILES = 16;

const UNSET = [
  'GIT_WORK_TREE',
  'GIT_COMMON_DIR',
  'GIT_INDEX_FILE',
  'GIT_OBJECT_DIRECTORY',
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_CONFIG_COUNT',
  'GIT_CONFIG_PARAMETERS',
  'GIT_GRAFT_FILE',
  'GIT_SHALLOW_FILE',
  'GIT_ATTR_SOURCE',
];

/** One listener serves all: with more than ten, Node prints a warning over the screen. */
const standing = new Set<string>();
process.on('exit', () => {
  for (const root of standing) rmSync(root, { recursive: true, force: true });
});

/**
 * A temporary repository for trial merges. It reads none of the user's config, so it knows no merge driver to run and
 * no remote to fetch a missing object from.
 *
 * git renews the date of any file that already holds an object that it is about to write, even in a borrowed folder.
 * So whatever writes objects runs `sealed`, on copies.
 */
export class Scratch {
  /** Sees the real repository's objects too. Never for a command that writes a single object. */
  readonly borrowing: Git;
  /** Sees only what was copied or written here. */
  readonly sealed: Git;
  private readonly root: string;
  private readonly hash: 'sha1' | 'sha256';
  private readonly held = new Set<string>();
  private readonly unwritten = new Map<string, NewObject>();
  private readonly folders = new Set<string>();

  constructor(git: Git, objectDirectory: string, oidLength: number) {
    this.root = mkdtempSync(join(resolve(git.env.TMPDIR || tmpdir()), 'refscope-merge-'));
    standing.add(this.root);
    this.hash = oidLength === 40 ? 'sha1' : 'sha256';
    for (const folder of ['refs', 'objects/pack']) mkdirSync(join(this.root, folder), { recursive: true });
    this.write('HEAD', 'ref: refs/heads/none\n');
    const core = '[core]\nrepositoryFormatVersion=1\nbare=true\nfsync=none\ncompression=0\ncommitGraph=false\n';
    this.write('config', `${core}[extensions]\nobjectFormat=${this.hash}\n`);
    const env = {
      ...Object.fromEntries(UNSET.map((name) => [name, undefined])),
      GIT_DIR: this.root,
      GIT_CONFIG_GLOBAL: '/dev/null',
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_FLUSH: '0',
    };
    const borrowed = [`"${objectDirectory.replace(/["\\]/g, '\\$&')}"`, git.env.GIT_ALTERNATE_OBJECT_DIRECTORIES];
    this.borrowing = new Redirected(git, {
      ...env,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: borrowed.filter(Boolean).join(delimiter),
    });
    this.sealed = new Redirected(git, { ...env, GIT_ATTR_NOSYSTEM: '1', XDG_CONFIG_HOME: this.root });
  }

  write(name: string, content: string | Buffer): void {
    const path = join(this.root, name);
    if (!this.folders.has(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    this.folders.add(dirname(path));
    writeFileSync(path, content);
  }

  /** Objects that are not here are left out. */
  async sizes(oids: Iterable<string>): Promise<Map<string, number>> {
    const input = Array.from(new Set(oids), (oid) => `${oid}\n`).join('');
    if (!input) return new Map();
    const ran = await this.borrowing.look(['cat-file', '--buffer', '--batch-check=%(objectname) %(objectsize)'], {
      input,
    });
    return new Map(Array.from(outputOf(ran).matchAll(/^(\w+) (\d+)$/gm), ([, oid = '', size]) => [oid, Number(size)]));
  }

  /** Copies those of the objects that the real repository has. */
  async copy(oids: Iterable<string>): Promise<void> {
    const present = [...(await this.sizes([...oids].filter((oid) => !this.held.has(oid)))).keys()];
    if (present.length === 0) return;
    const args = ['pack-objects', '--quiet', '--window=0', join(this.root, 'objects/pack/pack')];
    outputOf(await this.borrowing.look(args, { input: `${present.join('\n')}\n` }));
    for (const oid of present) this.held.add(oid);
  }

  has(oid: string): boolean {
    return this.held.has(oid);
  }

  /** A tree of files, each given as "mode id" and named by its place in the list. An empty one is left out. */
  tree(entries: readonly string[]): string {
    const rows = entries.flatMap((entry, index) => {
      const [mode, oid] = entry.split(' ');
      return oid ? [Buffer.from(`${mode} ${String(index).padStart(9, '0')}\0`), Buffer.from(oid, 'hex')] : [];
    });
    return this.store('tree', Buffer.concat(rows));
  }

  /** Commits that are otherwise alike differ by their `label`. */
  commit(tree: string, parents: readonly string[], label: string): string {
    const links = parents.map((parent) => `parent ${parent}\n`).join('');
    const person = 'refscope <> 0 +0000';
    return this.store(
      'commit',
      Buffer.from(`tree ${tree}\n${links}author ${person}\ncommitter ${person}\n\n${label}\n`),
    );
  }

  /** Writes the trees and commits made since the last time, so that git can see them. */
  async flush(): Promise<void> {
    const objects = [...this.unwritten];
    this.unwritten.clear();
    if (objects.length <= FEW_FILES) {
      for (const [oid, object] of objects)
        this.write(`objects/${oid.slice(0, 2)}/${oid.slice(2)}`, uncompressed(looseForm(object)));
      return;
    }
    const name = `objects/pack/pack-made-${this.held.size}.pack`;
    const contents = objects.map(([, object]) => object);
    this.write(name, await packOf(contents, this.hash));
    outputOf(await this.sealed.look(['index-pack', '--threads=1', join(this.root, name)]));
  }

  async remove(): Promise<void> {
    await rm(this.root, { recursive: true, force: true, maxRetries: 3 });
    standing.delete(this.root);
  }

  private store(type: NewObject['type'], body: Buffer): string {
    const oid = createHash(this.hash).update(looseForm({ type, body })).digest('hex');
    if (!this.held.has(oid)) this.unwritten.set(oid, { type, body });
    this.held.add(oid);
    return oid;
  }
}
