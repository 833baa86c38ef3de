import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { DriveError, toFailure } from '../../core/errors';
import { openSerialTransport } from '../../drive/serial/serial-transport';
import type { Transport } from '../../drive/transport';
import { readRigFile } from '../../files/formats/rig-file';
import { startRealTimeSimulation, type RealTimeSimulation } from '../../simulator/real-time-simulation';
import { performTyped, typedActionsHelp } from '../../simulator/typed-actions';
import { defineCommand, type JsonOption } from '../options';
import { printResult, say } from '../terminal';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export function addSimulateCommand(program: Command): void {
  defineCommand(program, 'simulate', 'serve a simulated drive on a serial port, in real time', 'rig.json --port COM7')
    .argument('<rig>', 'the rig file')
    .requiredOption('--port <path>', 'the port to serve on; the app connects to the other end of its cable')
    .addHelpText('after', `\nThe shaft starts free. ${typedActionsHelp} Ctrl-C ends it.`)
    .action(simulate);
}

async function simulate(rigPath: string, options: JsonOption & { port: string }): Promise<void> {
  const rig = await readRigFile(rigPath);
  const port = await openSerialTransport(options.port);
  const simulation = startRealTimeSimulation(rig);
  relay(port, simulation);
  const lines = createInterface({ input: process.stdin }).on('line', (line) => line.trim() && act(simulation, line));
  printResult(options, { motor: rig.motor.name, port: port.name, simulated: true }, [
    `Serving a simulated drive with the motor "${rig.motor.name}" on ${port.name}.`,
  ]);
  say(`The shaft is free. ${typedActionsHelp} Ctrl-C ends it.`);
  try {
    await untilStopped(port, simulation);
  } finally {
    lines.close();
    process.stdin.destroy();
    await Promise.all([simulation.stop(), port.close()]);
  }
}

function relay(port: Transport, simulation: RealTimeSimulation): void {
  const drive = simulation.connect();
  drive.onData((bytes) => port.write(bytes));
  const stopRelaying = port.onData((bytes) => drive.write(bytes));
  // A reset drops the simulation's own link, while the real port stays open.
  drive.onDisconnect(() => {
    stopRelaying();
    relay(port, simulation);
  });
}

function act(simulation: RealTimeSimulation, line: string): void {
  try {
    say(performTyped(simulation, line));
  } catch (error) {
    const { message, remedy } = toFailure(error);
    say(`${message} ${remedy}`);
  }
}

function untilStopped(port: Transport, simulation: RealTimeSimulation): Promise<void> {
  return new Promise((resolve, reject) => {
    for (const signal of STOP_SIGNALS) process.once(signal, () => resolve());
    port.onDisconnect(() =>
      reject(new DriveError(`The port ${port.name} has gone away.`, 'Bring it back, and start again.')),
    );
    void simulation.ended.then((error) => error && reject(error));
  });
}
