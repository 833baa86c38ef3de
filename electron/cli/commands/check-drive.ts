import type { Command } from 'commander';
import { endpointNamed } from '../../commissioning/connect';
import { checkDrive } from '../../drive/conformance/check-drive';
import { defineCommand, type JsonOption } from '../options';
import { printResult, say } from '../terminal';

export function addCheckDriveCommand(program: Command): void {
  const description = 'test a port of the firmware, with no current in the motor';
  defineCommand(program, 'check-drive', description, '--port /dev/ttyACM0')
    .requiredOption('--port <path>', 'the serial port, or sim:RIG.json')
    .action(async (options: JsonOption & { port: string }) => {
      const endpoint = await endpointNamed(options.port);
      const result = await checkDrive(await endpoint.open(), (name) => say(`Checking: ${name}`));
      const verdict = result.passed ? 'passed' : 'FAILED';
      printResult(options, result, [
        ...result.checks.map(({ name, outcome, detail }) => `${outcome.padEnd(8)}${name.padEnd(11)}${detail}`),
        `The ${result.simulated ? 'simulated ' : ''}drive on ${endpoint.name} ${verdict}.`,
      ]);
      if (!result.passed) process.exitCode = 1;
    });
}
