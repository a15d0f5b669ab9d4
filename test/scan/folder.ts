import type { Place, Sandbox } from '../support/sandbox.ts';

/** A server with one commit, and a way to make clones of it under `src`. Cheap enough to make dozens. */
export function folderOfClones(box: Sandbox) {
  const sh = (place: Place, script: string) => {
    const { status, stderr } = place.spawn('sh', ['-ec', script]);
    if (status !== 0) throw new Error(`${script}: ${stderr}`);
  };
  const server = box.at('old/team/app.git');
  sh(
    box.at('.'),
    `git config --global protocol.file.allow always; git init -q --template= --bare -b main ${server.path}
    git init -q --template= -b main seed; cd seed; echo a >a; echo '*.log' >.gitignore; git add .; git commit -qm first
    git push -q ${server.path} main; cd ..; git clone -q --template= ${server.path} model; mkdir src`,
  );
  const clone = (name: string, script = ':') => {
    sh(box.at('.'), `mkdir -p "$(dirname 'src/${name}')"; cp -a model 'src/${name}'; cd 'src/${name}'; ${script}`);
    return box.at(`src/${name}`);
  };
  return { src: box.at('src'), server, clone, sh };
}

export const COMMIT = 'echo b >>b; git add b; git commit -qm mine';
