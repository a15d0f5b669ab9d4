import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Sandbox } from './sandbox.ts';

export const PASSWORD = 'open-sesame-42';

/** The logins are `me` and `reader`, who may not push. `slow` answers late, and `portal` with a login page. */
type Manner = 'good' | 'password' | 'hanging' | 'cut' | 'slow' | 'moved' | 'portal' | 'forbidden' | 'broken';

/**
 * Smart HTTP on loopback, by git http-backend. The first part of the path says how it behaves.
 * It must not share a process with a test that blocks on a synchronous git.
 */
export async function serveOverHttp(box: Sandbox) {
  const requests: string[] = [];
  const hanging = { opened: Promise.resolve(), closed: Promise.resolve() };
  let [onOpened, onClosed] = [() => {}, () => {}];
  hanging.opened = new Promise((resolve) => {
    onOpened = resolve;
  });
  hanging.closed = new Promise((resolve) => {
    onClosed = resolve;
  });

  const load = { now: 0, most: 0 };

  const server = createServer(async (request, response) => {
    requests.push(request.url);
    const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
    const [, manner, path] = /^\/(\w+)(.*)$/.exec(pathname);
    if (manner === 'hanging') {
      request.socket.on('close', onClosed);
      return onOpened();
    }
    const say = (status: number, text: string) =>
      response.writeHead(status, { 'Content-Type': 'text/plain' }).end(text);
    const user = ['me', 'reader'].find(
      (name) => request.headers.authorization === `Basic ${btoa(`${name}:${PASSWORD}`)}`,
    );
    if (manner === 'password' && !user)
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="test"' }).end();
    if (manner === 'forbidden' || (user === 'reader' && request.url.includes('receive-pack')))
      return say(403, 'Ask the owner of this project.');
    if (manner === 'broken') return say(500, 'one\ntwo\nthree\nfour\nfive\nThe disk is full.');
    if (manner === 'moved') return response.writeHead(301, { Location: `/good${path}${search}` }).end();
    if (manner === 'portal') return response.writeHead(200, { 'Content-Type': 'text/html' }).end('<h1>Sign in</h1>\n');
    if (manner === 'slow') {
      load.most = Math.max(load.most, ++load.now);
      await new Promise((resolve) => setTimeout(resolve, 500));
      load.now--;
      return say(404, '');
    }
    const cgi = {
      GIT_PROJECT_ROOT: box.root,
      GIT_HTTP_EXPORT_ALL: '1',
      REMOTE_USER: 'me',
      PATH_INFO: path,
      QUERY_STRING: search.slice(1),
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      GIT_PROTOCOL: String(request.headers['git-protocol'] ?? ''),
    };
    const backend = spawn('git', ['http-backend'], { env: { ...box.env, ...cgi } });
    request.pipe(backend.stdin.on('error', () => {}));
    const chunks: Buffer[] = [];
    backend.stdout.on('data', (chunk) => chunks.push(chunk));
    backend.on('close', () => {
      const whole = Buffer.concat(chunks);
      const split = whole.indexOf('\r\n\r\n');
      const headers = Object.fromEntries(
        whole
          .toString('latin1', 0, split)
          .split('\r\n')
          .map((line) => line.split(': ')),
      );
      const body = whole.subarray(split + 4);
      response.writeHead(Number.parseInt(headers.Status ?? '200', 10), { ...headers, 'Content-Length': body.length });
      if (manner === 'cut' && request.method === 'POST')
        response.write(body.subarray(0, body.length >> 1), () => response.destroy());
      else response.end(body);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  box.env.GIT_ALLOW_PROTOCOL += ':http';
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    requests,
    hanging,
    load,
    url: (manner: Manner) => `${origin}/${manner}/server.git`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
