import type { Command } from 'commander';
import { DATASHEET_NOTE, motorFromDatasheet, type Datasheet } from '../../core/import/datasheet';
import { motorFigures } from '../../core/import/describe';
import { writeMotorFile } from '../../files/formats/motor-file';
import { figureLines, phasesOption, polePairsOption, windingOption } from '../motor-options';
import { defineCommand, positiveNumber, someText, type JsonOption } from '../options';
import { printResult } from '../terminal';

export function addDatasheetCommand(program: Command): void {
  const example = '--kv 150 --pole-pairs 7 --resistance 0.08 --inductance 45e-6 --out motor.json';
  defineCommand(program, 'datasheet', "make a motor file from a datasheet's figures", example)
    .option('--kv <rpm/V>', 'the speed for each volt of peak back-EMF between two terminals', positiveNumber)
    .option('--kt <Nm/A>', 'the torque for each ampere of peak phase current', positiveNumber)
    .option('--kt-rms', 'Kt is for RMS current')
    .addOption(polePairsOption().makeOptionMandatory())
    .option('--resistance <ohm>', 'between two terminals, or across one open-end winding', positiveNumber)
    .option('--inductance <H>', 'between two terminals, or across one open-end winding', positiveNumber)
    .addOption(phasesOption())
    .addOption(windingOption())
    .option('--name <text>', "the motor's name")
    .requiredOption('--out <file>', 'the motor file to write', someText)
    .action(async (options: Datasheet & JsonOption & { out: string }) => {
      const motor = motorFromDatasheet(options);
      await writeMotorFile(options.out, motor);
      const lines = [motor.name, ...figureLines(motorFigures(motor)), DATASHEET_NOTE, `Wrote ${options.out}.`];
      printResult(options, { file: options.out, motor }, lines);
    });
}
