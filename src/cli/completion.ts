import { modelledFlags } from '../model/command-line.ts';
import { usageProblem } from './arguments.ts';
import { COMMANDS, GENERAL_OPTIONS, type Usage } from './usage.ts';

const GIT_COMMANDS = ['fetch', 'pull', 'push'] as const;
const REMOTES = 'git remote 2>/dev/null';
const BRANCHES = "git for-each-ref --format='%(refname:short)' refs/heads refs/tags 2>/dev/null";

const LISTED: Record<string, string[]> = {
  status: [BRANCHES.replace(' refs/tags', '')],
  show: [REMOTES],
  access: [REMOTES],
  'set-url': [REMOTES],
  'set-pushurl': [REMOTES],
  preview: [REMOTES, BRANCHES],
};

const flagsOf = (options: Usage['options']): string[] => options.map(({ name }) => `--${name}`);
const TOP = [...COMMANDS.map(({ name }) => name), '-C', ...flagsOf(GENERAL_OPTIONS)].join(' ');

/** The fixed words of a command, and the git commands that list the rest. */
function candidates({ name, options }: Usage): { words: string; listed: string[] } {
  const own =
    name === 'preview'
      ? [...GIT_COMMANDS, ...new Set(GIT_COMMANDS.flatMap(modelledFlags))]
      : name === 'completion'
        ? ['bash', 'zsh', 'fish']
        : [];
  const listed = LISTED[name] ?? [];
  return { words: [...own, ...flagsOf([...options, ...GENERAL_OPTIONS])].join(' '), listed };
}

/** A function for bash and zsh that prints the candidates, one a line, given the words so far. */
const LISTER = `_refscope_candidates() {
  local word
  for word in "$@"; do
    case $word in
${COMMANDS.map((command) => `      ${command.name}) ${[`printf '%s\\n' ${candidates(command).words}`, ...candidates(command).listed].join('; ')}; return ;;`).join('\n')}
    esac
  done
  printf '%s\\n' ${TOP}
}`;

// Names from a repository are read line by line and quoted: compgen -W would expand them as shell text.
const bash = (): string => `${LISTER}
_refscope() {
  local word typed=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  if [[ \${COMP_WORDS[COMP_CWORD-1]} == -C ]]; then compopt -o dirnames 2>/dev/null; return; fi
  while IFS= read -r word; do
    if [[ $word == "$typed"* ]]; then COMPREPLY+=("$(printf '%q' "$word")"); fi
  done < <(_refscope_candidates "\${COMP_WORDS[@]:1:COMP_CWORD-1}")
}
_git_refscope() { _refscope; }
complete -F _refscope refscope git-refscope
`;

const zsh = (): string => `#compdef refscope git-refscope
${LISTER}
_refscope() {
  if [[ $words[CURRENT-1] == -C ]]; then _directories; return; fi
  compadd -- \${(f)"$(_refscope_candidates $words[2,CURRENT-1])"}
}
if [[ $funcstack[1] == _refscope ]]; then _refscope "$@"; else compdef _refscope refscope git-refscope; fi
`;

function fish(): string {
  const lines = COMMANDS.flatMap((command) => {
    const { words, listed } = candidates(command);
    return [
      `complete -c refscope -n __fish_use_subcommand -a ${command.name} -d "${command.summary}"`,
      `complete -c refscope -n '__fish_seen_subcommand_from ${command.name}' -a "${[words, ...listed.map((lister) => `(${lister})`)].join(' ')}"`,
    ];
  });
  const general = GENERAL_OPTIONS.map(({ name, summary }) => `complete -c refscope -l ${name} -d "${summary}"`);
  return `${['complete -c refscope -f', "complete -c refscope -s C -xa '(__fish_complete_directories)'", ...general, ...lines, 'complete -c git-refscope -w refscope'].join('\n')}\n`;
}

export function completionScript([shell, extra]: readonly string[], command: Usage): string {
  const write =
    extra === undefined ? Object.entries({ bash, zsh, fish }).find(([name]) => name === shell)?.[1] : undefined;
  if (!write) throw usageProblem('Name one shell: bash, zsh or fish.', command);
  return write();
}
