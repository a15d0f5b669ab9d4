/*
 * npm run bench [-- <part>...]. Prints ratios of medians taken side by side; docs/performance.md has the method.
 * The sandbox's environment has no NODE_EXTRA_CA_CERTS, which would slow Node's start and flatter them.
 */
import { cpus } from 'node:os';
import { clones } from './clones.ts';
import { againstGit, growth } from './counts.ts';
import { manyRefs } from './many-refs.ts';
import { real } from './real.ts';
import { small } from './setting.ts';
import { start } from './start.ts';
import { tidy } from './tidy.ts';

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${small.git('--version')}\n`);
console.log('| measure | refscope | against | that took | ratio | target |\n|---|---|---|---|---|---|');
for (const [name, part] of Object.entries({ start, refs: manyRefs, real, large: againstGit, growth, tidy, clones })) {
  if (process.argv.length === 2 || process.argv.includes(name)) await part();
}
