/** Quotes a word for a POSIX shell, leaving plain ones readable. */
export function quoteWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

export function commandText(args: readonly string[]): string {
  return ['git', ...args].map(quoteWord).join(' ');
}

export interface Word {
  text: string;
  start: number;
  end: number;
}

/** Splits typed text into words with a shell's quoting and no expansion. An open quote runs to the end. */
export function splitWords(line: string): Word[] {
  return [...line.matchAll(/(?:[^ \t\r\n'"\\]|\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?)+/gs)].map(({ 0: raw, index }) => ({
    text: raw.replace(
      /\\(.?)|'([^']*)'?|"((?:[^"\\]|\\.?)*)"?/gs,
      (_, escaped?: string, single?: string, double?: string) =>
        escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
    ),
    start: index,
    end: index + raw.length,
  }));
}
