import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Plugin } from 'esbuild';

/** Modules that stand in for a library, everywhere but in the stand-in itself. Each says why. */
const STAND_INS: Record<string, string> = {
  'yoga-layout': 'scripts/bundle/yoga.ts',
  'string-width': 'scripts/bundle/string-width.ts',
  'node:crypto': 'scripts/bundle/crypto.ts',
  pako: 'scripts/bundle/pako.ts',
  'pack-in-parts': 'scripts/bundle/pack.ts',
  // The ES module, from which unused commands can be dropped.
  'isomorphic-git': 'node_modules/isomorphic-git/index.js',
};

/** The same for modules inside Ink. */
const INK_STAND_INS: Record<string, string> = {
  'output.js': 'scripts/bundle/ink-output.ts',
  'sanitize-ansi.js': 'scripts/bundle/ink-sanitize.ts',
};

/** Edits to a library's source, by file. */
const PATCHES: Record<string, [from: string, to: string][]> = {
  // Ink's hook-up to React's developer tools is behind a top-level await.
  'node_modules/ink/build/reconciler.js': [["process.env['DEV'] === 'true'", 'false']],
  // Writing a changed line whole is quicker than finding, letter by letter, how much of it may stay.
  'node_modules/ink/build/line-update.js': [['if (commonLength === 0) {', 'if (true) {']],
  'node_modules/ink/build/ink.js': [
    // Some terminals keep what a narrower window hid, and show it again when it widens.
    ['currentWidth < this.lastTerminalWidth', 'currentWidth !== this.lastTerminalWidth'],
    // A frame goes out in one write, not three.
    [
      'const shouldWrite = this.log.willRender(output);',
      'this.options.stdout.cork(); try { const shouldWrite = this.log.willRender(output);',
    ],
    ['}, undefined, {', '} finally { this.options.stdout.uncork(); } }, undefined, {'],
  ],
  // The layout has measured each text already.
  'node_modules/ink/build/render-node-to-output.js': [
    ["import widestLine from 'widest-line';", "import measureText from './measure-text.js';"],
    ['widestLine(text)', 'measureText(text).width'],
  ],
  // It decodes its WebAssembly a byte at a time.
  'node_modules/yoga-layout/dist/binaries/yoga-wasm-base64-esm.js': [
    [
      'var b=xa(a.slice(37)),c=new Uint8Array(b.length);for(a=0;a<b.length;++a)c[a]=b.charCodeAt(a);var d=c',
      "var d=Buffer.from(a.slice(37),'base64')",
    ],
  ],
  // It loads all of `assert` to check that Ink gives it a function.
  'node_modules/signal-exit/index.js': [["require('assert')", '{ equal() {} }']],
  // Web streams and Web Crypto take longer to load than reading a few commits does.
  'node_modules/isomorphic-git/index.js': [
    ['supportsDecompressionStream = testDecompressionStream()', 'supportsDecompressionStream = false'],
    ['return inflateBounded(buffer, maxSize)', 'return pako.inflate(buffer, maxSize)'],
    [
      "await crypto.subtle.digest('SHA-1', buffer)",
      "require('node:crypto').createHash('sha1').update(buffer).digest()",
    ],
    // Its own SHA-1 is done with a commit sooner than Node's has loaded.
    ['if (supportsSubtleSHA1 === null) {', 'if (buffer.length < 1024) return shasumSync(buffer);\n$&'],
    ['const PackfileCache =', "import { openPack } from 'pack-in-parts';\nconst PackfileCache ="],
    [
      'const idx = await fs.read(filename);\n  return GitPackIndex.fromIdx({ idx, getExternalRefDelta })',
      'return new GitPackIndex({ ...openPack(filename), getExternalRefDelta })',
    ],
  ],
};

const unused = new Set([...Object.values(STAND_INS), ...Object.values(INK_STAND_INS), ...Object.keys(PATCHES)]);
const changed = (what: string): Error =>
  new Error(`${what} A library has changed: see scripts/bundle/substitutions.ts.`);

function taken(file: string): { path: string } {
  unused.delete(file);
  return { path: resolve(file) };
}

function patched(file: string): { contents: string } {
  let contents = readFileSync(taken(file).path, 'utf8');
  for (const [from, to] of PATCHES[file] ?? []) {
    if (!contents.includes(from)) throw changed(`${file} no longer holds "${from}".`);
    contents = contents.replaceAll(from, to);
  }
  return { contents };
}

/** To be called once everything is bundled. */
export function requireAllUsed(): void {
  if (unused.size > 0) throw changed(`Nothing asked for ${[...unused].join(' or ')}.`);
}

export const substitutions: Plugin = {
  name: 'substitutions',
  setup(build) {
    for (const [name, file] of Object.entries(STAND_INS)) {
      build.onResolve({ filter: new RegExp(`^${name}$`) }, ({ importer }) =>
        importer === resolve(file) ? undefined : taken(file),
      );
    }
    build.onResolve({ filter: /^\.\/[\w-]+\.js$/ }, ({ path, resolveDir }) => {
      const file = resolveDir === resolve('node_modules/ink/build') && INK_STAND_INS[basename(path)];
      return file ? taken(file) : undefined;
    });
    build.onLoad({ filter: /(ink|isomorphic-git|signal-exit|yoga-layout)[\\/].*\.js$/ }, ({ path }) => {
      const file = Object.keys(PATCHES).find((each) => resolve(each) === path);
      return file ? patched(file) : undefined;
    });
  },
};
