import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors';
import { exportDesign } from '../../files/export/export-design';
import { DEFAULT_TABLE_POINTS, exportFormats, type ExportFormat } from '../../files/export/options';
import { readDesignFile } from '../../files/formats/design-file';
import { refuseToOverwrite } from '../../files/same-file';
import { writeFileSafely } from '../../files/write-file';
import { countingNumber, defineCommand, type JsonOption } from '../options';
import { printResult } from '../terminal';

interface ExportFlags extends JsonOption {
  out: string;
  format?: ExportFormat;
  table?: boolean;
  points?: number;
  q15?: boolean;
  prefix?: string;
}

const formats = Object.keys(exportFormats) as ExportFormat[];

function formatOf(path: string): ExportFormat {
  const extension = extname(path).slice(1).toLowerCase();
  const format = formats.find((name) => exportFormats[name].extensions.includes(extension));
  if (format) return format;
  const endings = formats.map((name) => `.${exportFormats[name].extensions[0]}`).join(', ');
  throw new InputError(`The name ${path} does not show a format.`, `End it in one of ${endings}, or give --format.`);
}

export function addExportCommand(program: Command): void {
  const description = 'write a design for your own firmware or scripts';
  defineCommand(program, 'export', description, 'design.json --table --q15 --out currents.h')
    .argument('<design>', 'a design file')
    .requiredOption('--out <file>', 'the file to write')
    .addOption(new Option('--format <name>', 'by default, what the name of the file shows').choices(formats))
    .option('--table', 'a lookup table in place of Fourier coefficients')
    .option('--points <count>', `a table with this many points (default: ${DEFAULT_TABLE_POINTS})`, countingNumber)
    .option('--q15', '16-bit integers in place of floating point')
    .option('--prefix <identifier>', "the start of every name in C or MATLAB (default: from the motor's name)")
    .action(async (path: string, flags: ExportFlags) => {
      const { out, format = formatOf(out), table, points, q15, prefix } = flags;
      const design = await readDesignFile(path);
      await refuseToOverwrite(out, path);
      const tablePoints = points ?? (table ? DEFAULT_TABLE_POINTS : undefined);
      const { text, summary } = exportDesign({
        design,
        options: { format, tablePoints, q15, prefix },
      });
      await writeFileSafely(out, text);
      const { checksum, dataBytes, error, notes } = summary;
      printResult(flags, { file: out, format, checksum, dataBytes, error }, [
        `Wrote ${out}: ${dataBytes} bytes of numbers, checksum ${checksum}.`,
        notes.Error,
        'The file says how to align its angle with your encoder. Do that before you run the motor.',
      ]);
    });
}
