import { Command } from 'commander';
import { version } from '../../package.json';

const names =
  'demo ports commission identify synthesize flash verify scope import inspect datasheet export simulate check-drive';

function load(name: string): ((program: Command) => void)[] {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const exported = require(`./commands/${name}.ts`) as Record<string, (program: Command) => void>;
    return Object.keys(exported)
      .filter((key) => /^add.*Command$/.test(key))
      .map((key) => exported[key]);
  } catch (error) {
    if (String(error).includes('Module not found in bundle')) return [];
    throw error;
  }
}

const commands = names.split(' ').flatMap(load);

export function createProgram(): Command {
  const program = new Command('phasewright')
    .description('Commissions permanent-magnet motors for ripple-free torque.')
    .version(version)
    .addHelpText('after', '\nExit codes: 0 done, 1 drive fault or failed verdict, 2 bad input, 3 no design exists.')
    .configureOutput({ outputError: (text, write) => write(`${text.trim().replace(/\s*\n\s*/g, ' ')}\n`) })
    .exitOverride();
  for (const addCommand of commands) addCommand(program);
  return program;
}
