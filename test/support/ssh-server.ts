import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import ssh2 from 'ssh2';
import type { Sandbox } from './sandbox.ts';

export const PASSPHRASE = 'four-quiet-words';

/**
 * git over ssh on loopback, for the real ssh client. The client reads only the sandbox's `ssh/config`, in which `forge`
 * is an alias for this server. It must not share a process with a test that blocks on a synchronous git.
 */
export async function serveOverSsh(box: Sandbox) {
  const home = box.at('.');
  const file = (name: string) => home.file(`ssh/${name}`);
  const publicKey = (name: string) =>
    readFileSync(file(`${name}.pub`), 'utf8')
      .split(' ')
      .slice(0, 2)
      .join(' ');
  const makeKey = (name: string, passphrase = '') => {
    rmSync(file(name), { force: true });
    execFileSync('ssh-keygen', ['-q', '-t', 'ecdsa', '-a', '1', '-C', name, '-N', passphrase, '-f', file(name)]);
    return file(name);
  };
  home.write('ssh/config', '');
  makeKey('host');
  makeKey('mine');
  const rights = new Map([[publicKey('mine').split(' ')[1], 'write']]);
  const clients = new Set<ssh2.Connection>();
  const commands: string[] = [];

  const server = new ssh2.Server({ hostKeys: [readFileSync(file('host'))] }, (client) => {
    let right: string | undefined;
    clients.add(client);
    client.on('error', () => {});
    client.on('authentication', (attempt) => {
      right = attempt.method === 'publickey' ? rights.get(attempt.key.data.toString('base64')) : undefined;
      return right ? attempt.accept() : attempt.reject(['publickey']);
    });
    client.on('session', (open) =>
      open().on('exec', (accept, _, { command }) => {
        commands.push(command);
        const channel = accept();
        const finish = (status: number) => {
          channel.exit(status);
          channel.end();
        };
        const [, service, path] = /^git-(upload-pack|receive-pack) '\/?([\w.]+)'$/.exec(command) ?? [];
        if (!service || (service === 'receive-pack' && right !== 'write'))
          return channel.stderr.write(`ERROR: Permission to ${path} denied to reader.\n`, () => finish(1));
        const git = spawn('git', [service, path], { cwd: box.root, env: box.env });
        channel.pipe(git.stdin.on('error', () => {}));
        git.stdout.pipe(channel, { end: false });
        git.stderr.pipe(channel.stderr, { end: false });
        git.on('close', (status) => finish(status ?? 1));
      }),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as AddressInfo;

  /** Every name leads to loopback, so none is ever looked up. `first` wins over the rest. */
  const configure = (key = 'mine', first = '') =>
    home.write(
      'ssh/config',
      `${first}\nHost *\n HostName 127.0.0.1\n Port ${port}\n User git\n IdentityFile ${file(key)}\n IdentitiesOnly yes\n` +
        ` UserKnownHostsFile ${file('known_hosts')}\n GlobalKnownHostsFile /dev/null\n UpdateHostKeys no\n` +
        ' CheckHostIP no\n KexAlgorithms ecdh-sha2-nistp256\n',
    );
  const trust = (key = 'host') => home.write('ssh/known_hosts', `[127.0.0.1]:${port} ${publicKey(key)}\n`);
  configure();
  trust();
  box.env.GIT_SSH_COMMAND = `ssh -F ${file('config')}`;
  box.env.GIT_ALLOW_PROTOCOL += ':ssh';
  return {
    url: 'forge:server.git',
    port,
    commands,
    file,
    makeKey,
    configure,
    trust,
    allow: (key: string, right: 'read' | 'write') => rights.set(publicKey(key).split(' ')[1], right),
    fingerprint: execFileSync('ssh-keygen', ['-lf', file('host.pub')], { encoding: 'utf8' }).split(' ')[1],
    close() {
      for (const client of clients) client.end();
      server.close();
    },
  };
}
