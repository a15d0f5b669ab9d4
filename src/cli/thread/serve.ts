/* What the second thread runs. It answers in order, and its first message, an empty one, says that it is ready. */
import { parentPort } from 'node:worker_threads';
import { compare, type Survey } from '../../reader/scan/compare.ts';

parentPort?.on('message', (surveys: Survey[]) => parentPort?.postMessage(surveys.map(compare)));
parentPort?.postMessage([]);
