import { utilityProcess } from 'electron';
import { join } from 'node:path';
import { RemoteCompute } from '../commissioning/remote-compute/remote-compute';

export function solverProcess(): RemoteCompute {
  return new RemoteCompute(({ onReply, onExit }) => {
    const child = utilityProcess.fork(join(__dirname, 'solver.cjs'), [], { serviceName: 'Phasewright solver' });
    child.on('message', onReply).on('exit', onExit);
    return { send: (request) => child.postMessage(request), kill: () => void child.kill() };
  });
}
