/* Node's crypto module is slow to load, and the first frame hashes nothing. */
import type * as Crypto from 'node:crypto';

export const createHash: typeof Crypto.createHash = (...args) =>
  (require('node:crypto') as typeof Crypto).createHash(...args);
