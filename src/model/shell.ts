import { PLATFORM } from './platform.ts';

export type Shell = 'posix' | 'powershell';

/** The shell that commands are written for. One process has one; JSON is for a POSIX shell everywhere. */
export const quoting: { shell: Shell } = { shell: PLATFORM === 'windows' ? 'powershell' : 'posix' };

export function quoteForPosix(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** PowerShell splits a word such as `-a.b`, and takes curly quotes for straight ones. */
function quoteForPowerShell(word: string): string {
  const plain = /^(?:[\w+:./\\]|--)[\w@+=:./\\-]*$|^-\w+$/.test(word);
  return plain ? word : `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
}

/** Quotes a word for the user's shell, leaving plain ones readable. */
export function quoteWord(word: string): string {
  return quoting.shell === 'posix' ? quoteForPosix(word) : quoteForPowerShell(word);
}

export function commandText(args: readonly string[]): string {
  return ['git', ...args].map(quoteWord).join(' ');
}

export interface Word {
  text: string;
  start: number;
  end: number;
}

const posixText = (raw: string): string =>
  raw.replace(
    /\\(.?)|'([^']*)'?|"((?:[^"\\]|\\.?)*)"?/gs,
    (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
  );

const powerShellText = (raw: string): string =>
  raw.replace(
    /`(.?)|'((?:[^']|'')*)'?|"((?:[^"`]|`.?|"")*)"?/gs,
    (_, escaped?: string, single?: string, double?: string) =>
      escaped ?? single?.replace(/(['\u2018-\u201b])\1/g, '$1') ?? double?.replace(/[`"](.)/gs, '$1') ?? '',
  );

/** Splits typed text into words with a shell's quoting and no expansion. An open quote runs to the end. */
export function splitWords(line: string, shell = quoting.shell): Word[] {
  const [words, textOf] =
    shell === 'posix'
      ? [/(?:[^ \t\r\n'"\\]|\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?)+/gs, posixText]
      : [/(?:[^ \t\r\n'"`]|`.?|'[^']*'?|"(?:[^"`]|`.?)*"?)+/gs, powerShellText];
  return [...line.matchAll(words)].map(({ 0: raw, index }) => ({
    text: textOf(raw),
    start: index,
    end: index + raw.length,
  }));
}
