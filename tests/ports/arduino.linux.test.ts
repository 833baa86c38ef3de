import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { projectPath, scratchFolder } from '../support/paths';

function unpackedLibrary() {
  const folder = scratchFolder();
  const zip = join(folder, 'library.zip');
  execFileSync(process.execPath, [projectPath('scripts/pack-arduino.mjs'), zip]);
  const files = Object.entries(unzipSync(readFileSync(zip))).filter(([name]) => !name.endsWith('/'));
  for (const [name, bytes] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return { root: join(folder, 'Phasewright'), names: files.map(([name]) => name.replace(/^Phasewright\//, '')) };
}

test('the zip is an Arduino library whose core builds with only src on the include path', () => {
  const { root, names } = unpackedLibrary();
  expect(names).toEqual(
    expect.arrayContaining(['LICENSE', 'examples/B_G431B_ESC1/B_G431B_ESC1.ino', 'src/core/tick.c']),
  );
  expect(readFileSync(join(root, 'library.properties'), 'utf8').split('\n')).toContain(`version=${version}`);
  execFileSync('cc', ['-fsyntax-only', '-Werror', '-Isrc', ...names.filter((name) => name.endsWith('.c'))], {
    cwd: root,
  });
});

test("the adapter passes on the board's rates and readings, floats phases and keeps the low switches conducting", () => {
  const { root } = unpackedLibrary();
  const own = projectPath('tests/ports/arduino');
  const flags = ['-std=c++11', '-Wall', '-Wextra', '-Werror', '-Isrc', `-I${own}`];
  execFileSync('c++', [...flags, join(own, 'adapter.cpp'), 'src/PhasewrightFOC.cpp', '-o', 'adapter'], { cwd: root });
  expect(spawnSync(join(root, 'adapter'), { encoding: 'utf8' })).toMatchObject({ stderr: '', status: 0 });
});
