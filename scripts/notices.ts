import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
}

const STANDARD_TERMS: Record<string, string> = { MIT: 'LICENSE', 'Apache-2.0': 'node_modules/crc-32/LICENSE' };

/** The licence of every package that a bundled file came from. */
export function licenceNotices(inputs: Iterable<string>): string {
  const folders = new Set([...inputs].flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, author }: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
    const holder = typeof author === 'object' ? author.name : (author ?? `the ${name} authors`);
    // Some packages ship no licence file. Their licence's standard terms are then given under the author's name.
    const terms = file ? join(folder, file) : STANDARD_TERMS[license ?? ''];
    if (!terms) throw new Error(`${name} has no licence file.`);
    const text = file
      ? readFileSync(terms, 'utf8')
      : readFileSync(terms, 'utf8').replace(/Copyright (\(c\) |\(C\) )?20\d\d.*/, `Copyright (c) ${holder}`);
    return `${name} ${version} (${license})\n\n${text.trim()}\n`;
  });
  return ['refscope bundles the packages below.\n', ...notices].join(`\n${'-'.repeat(78)}\n`);
}
