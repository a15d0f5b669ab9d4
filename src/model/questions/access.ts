import type { HttpRoute } from '../access/http.ts';
import type { SshRoute } from '../access/ssh.ts';

/** Questions about how a URL is reached. Answering one connects to nothing. */
export interface AccessAnswers {
  /** ([user@]host, port, checked): with `checked`, a command that the repository names is used, and names are looked up. */
  sshRoute: SshRoute;
  /** (url, remote) */
  httpRoute: HttpRoute;
}
