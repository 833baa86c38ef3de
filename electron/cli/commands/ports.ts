import type { Command } from 'commander';
import { listPorts } from '../../drive/serial/ports';
import { defineCommand, type JsonOption } from '../options';
import { printResult } from '../terminal';

export function addPortsCommand(program: Command): void {
  defineCommand(program, 'ports', 'list the serial ports, likely drives first', '').action(
    async (options: JsonOption) => {
      const ports = await listPorts();
      const width = Math.max(...ports.map(({ path }) => path.length));
      const lines = ports.map(
        ({ path, label, likelyDrive }) => `${path.padEnd(width)}  ${label}${likelyDrive ? ', likely a drive' : ''}`,
      );
      const none = 'No serial ports found. Plug the drive in, or try a simulated motor with "phasewright demo".';
      printResult(options, ports, lines.length > 0 ? lines : [none]);
    },
  );
}
