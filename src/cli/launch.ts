/* The file that `bin` names. It stays tiny, because it alone is compiled on every start. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { LoadInterface, main } from './main.ts';

/** File names carry a hash of the source, so a cache can only ever meet the source that it was made from. */
declare const BUNDLES: { show: string; plain: string; interface: string };

function load<Exports>(name: string): Exports {
  const filename = join(__dirname, name);
  let cachedData: Buffer | undefined;
  try {
    // V8 ignores a cache from another version of itself.
    cachedData = readFileSync(`${filename}.cache`);
  } catch {
    // The cache only saves time.
  }
  const module = { exports: {} };
  new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(module, require);
  return module.exports as Exports;
}

type Interface = ReturnType<LoadInterface> & { main: typeof main };

const args = process.argv.slice(2);
// The interface's bundle can run any command. This only saves loading both for the usual start.
const likely = args.length === 0 && process.stdout.isTTY ? load<Interface>(BUNDLES.interface) : null;

// A bundle and its cache are read whole, so the quickest command has one that holds no other.
const plain = (args[0] ?? 'show') === 'show' ? BUNDLES.show : BUNDLES.plain;

void (likely ?? load<{ main: typeof main }>(plain)).main(args, () => likely ?? load(BUNDLES.interface));
