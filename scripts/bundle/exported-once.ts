/*
 * esbuild copies a CommonJS module's exports for every file that imports it, as getters. React has some forty, and as
 * many importers. Here each such module gets one ES module in front of it.
 */
import { createRequire } from 'node:module';
import type { Plugin } from 'esbuild';

const NAMESPACE = 'exported-once';

function namesOf(name: string): string[] {
  // Some of its properties set up a stream when they are read.
  if (name === 'node:process') return ['cwd', 'env'];
  return Object.keys(createRequire(import.meta.url)(name));
}

export const exportedOnce: Plugin = {
  name: NAMESPACE,
  setup(build) {
    build.onResolve({ filter: /^(react|react\/jsx-runtime|node:process)$/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: NAMESPACE } : undefined,
    );
    build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
      contents: `const all = require('${path}'); export default all; export const { ${namesOf(path).join(', ')} } = all;`,
      resolveDir: process.cwd(),
    }));
  },
};
