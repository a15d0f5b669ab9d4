import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/** Modules that stand in for a library, everywhere but in the stand-in itself. Each says why. */
const STAND_INS: Record<string, string> = {
  'yoga-layout': 'scripts/bundle/yoga.ts',
  'string-width': 'scripts/bundle/string-width.ts',
  // The ES module, from which unused commands can be dropped.
  'isomorphic-git': 'node_modules/isomorphic-git/index.js',
};

/** The same for modules inside Ink. */
const INK_STAND_INS: Record<string, string> = {
  'output.js': 'scripts/bundle/ink-output.ts',
  'sanitize-ansi.js': 'scripts/bundle/ink-sanitize.ts',
};

/** Fails the build if a library has changed under a patch. */
function patched(path: string, from: RegExp, to: string): { contents: string } {
  const source = readFileSync(path, 'utf8');
  if (!from.test(source)) throw new Error(`${path} no longer matches ${from}; update scripts/bundle/substitutions.ts.`);
  return { contents: source.replace(from, to) };
}

export const substitutions: Plugin = {
  name: 'substitutions',
  setup(build) {
    for (const [name, file] of Object.entries(STAND_INS)) {
      build.onResolve({ filter: new RegExp(`^${name}$`) }, ({ importer }) =>
        importer === resolve(file) ? undefined : { path: resolve(file) },
      );
    }
    build.onResolve({ filter: /^\.\/[\w-]+\.js$/ }, ({ path, resolveDir }) => {
      const file = resolveDir === resolve('node_modules/ink/build') && INK_STAND_INS[basename(path)];
      return file ? { path: resolve(file) } : undefined;
    });
    // Ink's hook-up to React's developer tools is behind a top-level await.
    build.onLoad({ filter: /ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) =>
      patched(path, /process\.env\['DEV'\] === 'true'/g, 'false'),
    );
  },
};
