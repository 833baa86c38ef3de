import { basename } from 'node:path';
import { LiveScope } from '../../commissioning/scope/live-scope';
import type { ScopeBlock } from '../../core/scope/block';
import { BlockWriter } from '../../files/scope/block-writer';
import { csvEncoder } from '../../files/scope/csv';
import { readRecording, type SavedRecording } from '../../files/scope/read-recording';
import { RECORDING_EXTENSION } from '../../files/scope/recording-format';
import { writeFileSafely } from '../../files/write-file';
import type { Handlers } from '../../preload/contract/request';
import type { OpenedRecording, scopeRequests } from '../../preload/contract/scope';
import type { MainContext } from '../context';

const kinds = {
  recording: { name: 'Scope recording', extensions: [RECORDING_EXTENSION] },
  csv: { name: 'CSV', extensions: ['csv'] },
  png: { name: 'PNG picture', extensions: ['png'] },
};
/** Sending a long recording in one go would hold the heartbeat up. */
const BLOCKS_AT_ONCE = 20;

export function scopeHandlers({ session, files, send, beforeExit }: MainContext): Handlers<typeof scopeRequests> {
  const scope = new LiveScope(session);
  scope.blocks.add((blocks) => send('scope:blocks', blocks));
  scope.changes.add((state) => send('scope:changed', state));
  beforeExit(() => scope.close());

  async function save(
    title: string,
    kind: keyof typeof kinds,
    write: (path: string) => unknown,
  ): Promise<string | undefined> {
    const name = `scope${scope.state.source?.subject.simulated ? '-simulated' : ''}.${kinds[kind].extensions[0]}`;
    const path = await files.chooseToSave(title, name, [kinds[kind]]);
    if (path) await write(path);
    return path && basename(path);
  }

  let unsent: ScopeBlock[] = [];

  function show(title: string, { subject, blocks, warning }: SavedRecording): OpenedRecording {
    unsent = [...blocks];
    return { title, subject, warning };
  }

  return {
    'scope:watch': (request) => scope.watch(request),
    'scope:state': () => scope.state,
    'scope:jog': (command) => session.jog(command),
    'scope:adjust-jog': (command) => session.adjustJog(command),
    'scope:brake': () => session.brake(),
    async 'scope:record'(start) {
      await (start ? save('Record to', 'recording', (path) => scope.startRecording(path)) : scope.stopRecording());
    },
    async 'scope:open'(given) {
      const path = given
        ? files.granted(given)
        : (await files.chooseToOpen('Open a recording', [kinds.recording])).at(0);
      return path === undefined ? undefined : show(basename(path), await readRecording(path));
    },
    'scope:opened-blocks': () => unsent.splice(0, BLOCKS_AT_ONCE),
    'scope:open-fault'(id) {
      const recording = scope.faults.recording(id);
      const entry = scope.faults.entries.find((fault) => fault.id === id);
      return recording && show(`Before the fault "${entry?.message}"`, recording);
    },
    'scope:save-csv': (block) =>
      save('Save the samples', 'csv', async (path) => {
        const writer = new BlockWriter(path, csvEncoder());
        await writer.write(block).finally(() => writer.close());
      }),
    'scope:save-png': (picture) => save('Save the picture', 'png', (path) => writeFileSafely(path, picture)),
  };
}
