import type { Command } from 'commander';
import { endpointNamed } from '../../commissioning/connect';
import { addJobFlags, addVerifyFlags, PORT_FLAG, type JobFlags, type VerifyFlags } from '../job/flags';
import { runJob } from '../job/run-job';
import { printVerdict, verifyJob } from '../job/steps';
import { defineCommand } from '../options';

export function addVerifyCommand(program: Command): void {
  const description = 'measure the flashed motor under its load, and write the report';
  const command = defineCommand(program, 'verify', description, '--port /dev/ttyACM0 --out pump-7');
  addVerifyFlags(addJobFlags(command.requiredOption(...PORT_FLAG))).action(verify);
}

async function verify(flags: JobFlags & VerifyFlags & { port: string }): Promise<void> {
  const job = await runJob(flags, { endpoint: await endpointNamed(flags.port), continues: true }, async (run) => {
    await run.connect();
    return verifyJob(run, flags);
  });
  printVerdict(flags, job);
}
