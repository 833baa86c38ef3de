import type { TaskRequest } from '../commissioning/remote-compute/messages';
import { serveTask } from '../commissioning/remote-compute/serve-task';

const port = process.parentPort;
port.on('message', ({ data }) => void serveTask(data as TaskRequest, (reply) => port.postMessage(reply)));
