import { keyReference } from '../src/store/commands/table.ts';

const INTRO = `# Keys

<!-- Made from the command table by \`npm run docs\`. -->

No single key changes anything. An edit goes from a field or a list to a review, and only Enter there applies it.
In a text field, letters are typed rather than taken as commands.

The wheel scrolls the pane under the pointer, and a click selects a row or a screen. To select text, hold Shift or
start with \`--no-mouse\`. \`y\` copies through the terminal (OSC 52), with secrets masked.
`;

export function keysPage(): string {
  const sections = keyReference().map(({ title, rows }) => {
    const lines = rows.map(([keys, help]) => `| ${keys.map((key) => `\`${key}\``).join(' ')} | ${help} |`);
    return `## ${title}\n\n| key | does |\n|---|---|\n${lines.join('\n')}\n`;
  });
  return [INTRO, ...sections].join('\n');
}
