import { existsSync, lstatSync, readFileSync, statSync } from 'node:fs';
import { type PromiseFsClient, readObject } from 'isomorphic-git';
import { GitRefManager } from 'isomorphic-git/managers';
import { FileSystem } from 'isomorphic-git/models';
import type { GitObject } from '../git/plumbing.ts';
import { type Bytes, decode, trimmed } from '../model/bytes.ts';
import type { ObjectType } from '../model/knowledge.ts';
import { errorCode } from './files.ts';

/** Every packed ref in one pass; `resolveRef` would parse the file again for each. */
export async function parsePackedRefs(bytes: Bytes): Promise<Map<string, string>> {
  // Lines that name no ref are left out: the parser would give them the name undefined.
  const text = bytes
    .split('\n')
    .filter((line) => /^[^ ]+ [^ \r]/.test(line))
    // It also trims each line of any kind of space, so a slash guards the end of the name.
    .map((line) => `${decode(trimmed(line))}/`)
    .join('\n');
  const refs = await GitRefManager.packedRefs({ fs: { read: async () => text }, gitdir: '' });
  return new Map(Array.from(refs, ([name, oid]) => [name.slice(0, -1), oid]));
}

const NO_SUCH_FILE = { code: 'ENOENT' };

const refuse = (): Promise<never> => Promise.reject(new Error('refscope only reads objects'));

/** Wrapped here once, or else it would be for each object. */
const READ_ONLY = new FileSystem({
  promises: {
    // Most objects have no file of their own, and making an error for each would take longer than reading them.
    readFile: (path = '', options?: BufferEncoding) =>
      existsSync(path) ? (async () => readFileSync(path, options))() : Promise.reject(NO_SUCH_FILE),
    stat: async (path: string) => statSync(path),
    lstat: async (path: string) => lstatSync(path),
    readdir: refuse,
    writeFile: refuse,
    unlink: refuse,
    mkdir: refuse,
    rmdir: refuse,
    readlink: refuse,
    symlink: refuse,
  },
});

/**
 * Reads loose objects, and those in `packs`, the files of the pack folder. null for one that it does not find. Throws
 * for one that it cannot read.
 */
export function objectReader(gitdir: string, packs: readonly string[]): (oid: string) => Promise<GitObject | null> {
  // It would list that folder for every object.
  const fs: PromiseFsClient = Object.assign(Object.create(READ_ONLY), { readdir: async () => packs });
  const cache = {};
  return async (oid) => {
    try {
      const { type, object } = await readObject({ fs, gitdir, oid, cache, format: 'content' });
      return { type: type as ObjectType, body: Buffer.from(object as Uint8Array) };
    } catch (error) {
      if (errorCode(error) === 'NotFoundError') return null;
      throw error;
    }
  };
}
