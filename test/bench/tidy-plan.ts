/* Prints the plan of tidying for the repository here, as a program of its own that can be timed. */
import { tidyPlanOf } from '../../src/advice/tidy.ts';
import { tidyJson } from '../../src/advice/tidy-json.ts';
import { read } from '../../src/cli/reading.ts';
import { Git } from '../../src/git/git.ts';

read(new Git(process.cwd(), process.env), 0, console.error)
  .then(({ settle, context }) => settle(() => tidyPlanOf(context)))
  .then((plan) => console.log(JSON.stringify(tidyJson(plan))));
