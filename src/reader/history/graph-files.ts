import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { readText, statOf } from '../files.ts';
import { alternatesOf } from '../objects.ts';
import { CommitGraph, GraphFault, type Words } from './commit-graph.ts';

const PAGE_BYTES = 16 * 1024;

/** Reads only the pages that are touched, so a short walk in a huge graph is as quick as in a small one. */
function pagedWords(descriptor: number): Words {
  const { size } = fstatSync(descriptor);
  const pages = new Array<DataView | undefined>(Math.ceil(size / PAGE_BYTES));
  const load = (index: number): DataView => {
    const page = new DataView(new ArrayBuffer(PAGE_BYTES));
    readSync(descriptor, page, 0, PAGE_BYTES, index * PAGE_BYTES);
    pages[index] = page;
    return page;
  };
  return {
    size,
    at(offset) {
      const index = Math.floor(offset / PAGE_BYTES);
      return (pages[index] ?? load(index)).getUint32(offset - index * PAGE_BYTES);
    },
  };
}

function graphPaths(objects: string): string[] {
  const single = join(objects, 'info/commit-graph');
  if (statOf(single)?.isFile()) return [single];
  const chain = readText(join(objects, 'info/commit-graphs/commit-graph-chain'))?.match(/[0-9a-f]+/g) ?? [];
  // A fork's graph may be built on layers that are in the repository it borrows from.
  const folders = chain.length > 0 ? [objects, ...alternatesOf(objects)] : [];
  return chain.map((hash) => {
    const paths = folders.map((folder) => join(folder, `info/commit-graphs/graph-${hash}.graph`));
    return paths.find((path) => statOf(path)) ?? paths[0] ?? '';
  });
}

/** Runs `work` with the graph open; with null where there is none. */
export async function withCommitGraph<T>(
  objects: string,
  oidLength: number,
  work: (graph: CommitGraph | null) => Promise<T>,
): Promise<T> {
  const descriptors: number[] = [];
  try {
    for (const path of graphPaths(objects)) {
      try {
        descriptors.push(openSync(path, 'r'));
      } catch {
        throw new GraphFault('one of its files cannot be read');
      }
    }
    return await work(descriptors.length > 0 ? new CommitGraph(descriptors.map(pagedWords), oidLength / 2) : null);
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
