import { PracticeGround } from '../learn/practice/ground.ts';
import { TOUR } from '../learn/practice/stories.ts';
import { overviewOf } from '../model/overview.ts';
import type { Invocation } from './arguments.ts';
import { FINE, printLines, printMessage } from './output.ts';
import { read } from './reading.ts';
import { showReport } from './report.ts';

/** With no terminal to open it in, the demo is printed. */
export async function printDemo({ timeoutMs }: Invocation): Promise<number> {
  const ground = new PracticeGround(process.env);
  await ground.stage(TOUR);
  const { context, settle } = await read(ground.git('app'), timeoutMs, printMessage);
  printLines(showReport(context, await settle(() => overviewOf(context)), Date.now()));
  return FINE;
}
