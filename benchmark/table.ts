export function printTable(header: string[], rows: (string | number)[][]): void {
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.join(' | ')} |`);
  console.log();
}

/** Prints whether a target was met. A miss makes the whole run exit 1. */
export function printTarget(target: string, met: boolean): void {
  console.log(`${met ? 'met' : 'MISSED'}: ${target}`);
  if (!met) process.exitCode = 1;
}
