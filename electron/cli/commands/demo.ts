import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { simulatedEndpoint } from '../../commissioning/connect';
import { demoRigs } from '../../simulator/demo-rigs';
import { commission } from '../job/steps';
import { defineCommand, someText, type JsonOption } from '../options';

interface DemoFlags extends JsonOption {
  motor?: string;
  out?: string;
}

export function addDemoCommand(program: Command): void {
  const demos = demoRigs();
  defineCommand(program, 'demo', 'commission a simulated motor, with nothing plugged in', '--motor servo')
    .addOption(new Option('--motor <name>', `default: ${demos[0].id}`).choices(demos.map(({ id }) => id)))
    .option('--out <folder>', "the job's folder (default: a new temporary one)", someText)
    .action(async ({ motor, json, out }: DemoFlags) => {
      const { rig } = demos.find(({ id }) => id === motor) ?? demos[0];
      await commission(simulatedEndpoint(rig), {
        json,
        out: out ?? (await mkdtemp(join(tmpdir(), 'phasewright-demo-'))),
        currentLimit: rig.rating.current,
        speed: rig.rating.speedRpm,
        load: rig.loadTorque,
      });
    });
}
