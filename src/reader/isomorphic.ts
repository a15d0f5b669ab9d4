import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { type PromiseFsClient, readObject } from 'isomorphic-git';
import { GitRefManager } from 'isomorphic-git/managers';
import type { GitObject } from '../git/plumbing.ts';
import { type Bytes, decode } from '../model/bytes.ts';
import type { ObjectType } from '../model/knowledge.ts';

/** Every packed ref in one pass; `resolveRef` would parse the file again for each. */
export function parsePackedRefs(bytes: Bytes): Promise<Map<string, string>> {
  // Lines that name no ref are left out: the parser would give them the name undefined.
  const text = bytes
    .split('\n')
    .filter((line) => /^\S+ \S/.test(line))
    .map(decode)
    .join('\n');
  return GitRefManager.packedRefs({ fs: { read: async () => text }, gitdir: '' });
}

/** A file system that cannot write, and lists each directory once: isomorphic-git lists the packs for every object. */
function readOnlyFs(): PromiseFsClient {
  const listings = new Map<string, string[]>();
  const refuse = (): Promise<never> => Promise.reject(new Error('refscope only reads objects'));
  return {
    promises: {
      readFile: async (path: string, options?: BufferEncoding) => readFileSync(path, options),
      stat: async (path: string) => statSync(path),
      lstat: async (path: string) => lstatSync(path),
      async readdir(path: string) {
        const names = listings.get(path) ?? readdirSync(path);
        listings.set(path, names);
        return [...names];
      },
      writeFile: refuse,
      unlink: refuse,
      mkdir: refuse,
      rmdir: refuse,
      readlink: refuse,
      symlink: refuse,
    },
  };
}

/** Reads loose and packed objects; null for one that is missing or unreadable. */
export function objectReader(gitdir: string): (oid: string) => Promise<GitObject | null> {
  const fs = readOnlyFs();
  const cache = {};
  return async (oid) => {
    try {
      const { type, object } = await readObject({ fs, gitdir, oid, cache, format: 'content' });
      return { type: type as ObjectType, body: Buffer.from(object as Uint8Array) };
    } catch {
      return null;
    }
  };
}
