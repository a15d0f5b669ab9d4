import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Sandbox } from './sandbox.ts';

export const PASSWORD = 'open-sesame-42';

/**
 * Smart HTTP on loopback, by git http-backend. The first part of the path says how it behaves: good, password,
 * hanging or cut. It must not share a process with a test that blocks on a synchronous git.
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

  const server = createServer((request, response) => {
    requests.push(request.url);
    const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
    const [, manner, path] = /^\/(\w+)(.*)$/.exec(pathname);
    if (manner === 'hanging') {
      request.socket.on('close', onClosed);
      return onOpened();
    }
    if (manner === 'password' && request.headers.authorization !== `Basic ${btoa(`me:${PASSWORD}`)}`) {
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="test"' }).end();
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
  box.env.GIT_ALLOW_PROTOCOL = 'file:http';
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    requests,
    hanging,
    url: (manner: 'good' | 'password' | 'hanging' | 'cut') => `${origin}/${manner}/server.git`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
