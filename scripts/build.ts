/* Builds dist/: three bundles with their code caches, the launcher, the manual page and the licence notices. */

import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { exportedOnce } from './bundle/exported-once.ts';
import { requireAllUsed, substitutions } from './bundle/substitutions.ts';
import { manualPage } from './manual.ts';
import { licenceNotices } from './notices.ts';
import { rehearse } from './rehearsal/rehearse.ts';

const MAIN = 'src/cli/main.ts';
const COMMON: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // REFSCOPE_PROFILE keeps function names readable in a CPU profile.
  minify: !process.env.REFSCOPE_PROFILE,
  legalComments: 'none',
  charset: 'ascii',
  logLevel: 'error',
};
const bundled = new Set<string>();

/** The bundles hold it as text, so a running program never meets another build's. */
const thread = await build({ ...COMMON, entryPoints: ['src/cli/thread/serve.ts'], write: false });

/** Leaves out the commands that are loaded on first use. */
const showAlone: Plugin = {
  name: 'show-alone',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\// }, ({ importer, kind }) =>
      kind === 'dynamic-import' && importer === resolve(MAIN) ? { external: true } : undefined,
    );
  },
};

async function bundle(name: string, entry: string, ...plugins: Plugin[]): Promise<string> {
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints: [entry],
    write: false,
    metafile: true,
    mainFields: ['module', 'main'],
    define: {
      'process.env.NODE_ENV': '"production"',
      // With a fetch to call, yoga loads all of Node's HTTP client to read a data: URL.
      fetch: 'undefined',
      THREAD_SOURCE: JSON.stringify(thread.outputFiles[0]?.text),
    },
    inject: ['scripts/bundle/segmenter.ts'],
    plugins: [substitutions, exportedOnce, ...plugins],
  });
  for (const input of Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs))) bundled.add(input);
  // esbuild leaves other characters in regular expressions. Pure ASCII loads faster, as one byte a character.
  const code = (outputFiles[0]?.text ?? '').replace(
    /[\u0080-\uffff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const source = `(function(module,require){${code}\n})`;
  const file = `${name}-${createHash('sha256').update(source).digest('hex').slice(0, 12)}.js`;
  writeFileSync(`dist/${file}`, source);
  return file;
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/man', { recursive: true });
const bundles = {
  show: await bundle('show', MAIN, showAlone),
  plain: await bundle('plain', MAIN),
  interface: await bundle('interface', 'scripts/bundle/interface.ts'),
};
requireAllUsed();
for (const name of ['refscope', 'git-refscope']) writeFileSync(`dist/man/${name}.1`, manualPage(name));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', licenceNotices(bundled));
await build({
  ...COMMON,
  entryPoints: ['src/cli/launch.ts'],
  outfile: 'dist/untried.cjs',
  banner: { js: '#!/usr/bin/env node' },
  define: { BUNDLES: JSON.stringify(bundles) },
});
// The launcher gets its name last, since that is what marks a build as done.
await rehearse('dist/untried.cjs');
renameSync('dist/untried.cjs', 'dist/refscope.cjs');
