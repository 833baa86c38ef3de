import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { connectDrive, type Endpoint } from '../../commissioning/connect';
import type { Drive } from '../../drive/drive';
import { writeFileSafely } from '../../files/write-file';
import { say } from '../terminal';

// A simulated drive ends with the command, so the job's folder keeps its storage from one command to the next.
const STORAGE_FILE = 'simulated-drive.bin';

export async function loadSimulatedStorage(folder: string, endpoint: Endpoint): Promise<void> {
  const path = join(folder, STORAGE_FILE);
  const image = await readFile(path).catch(() => undefined);
  if (!image) return;
  const drive = await connectDrive(endpoint);
  await drive.storage?.write(image).catch(() => say(`The simulated drive starts empty: it cannot take ${path}.`));
  await drive.close();
}

export async function saveSimulatedStorage(folder: string, drive: Drive): Promise<void> {
  const held = await drive.storage?.read();
  if (held) await writeFileSafely(join(folder, STORAGE_FILE), held.image);
}
