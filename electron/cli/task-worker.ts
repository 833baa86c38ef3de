import { parentPort } from 'node:worker_threads';
import type { TaskRequest } from '../commissioning/remote-compute/messages';
import { serveTask } from '../commissioning/remote-compute/serve-task';

parentPort?.on('message', (request: TaskRequest) => void serveTask(request, (reply) => parentPort?.postMessage(reply)));
