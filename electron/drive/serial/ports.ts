import { readdir, readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import usbIds from '../../../native-config/usb-ids.json';
import type { Unsubscribe } from '../clock';
import { loadSerialPort } from './load-serialport';

const WATCH_INTERVAL_MS = 1000;

export interface PortInfo {
  path: string;
  label: string;
  serialNumber?: string;
  /** Its USB id is one that drives have. Other devices share these ids: only a handshake tells. */
  likelyDrive: boolean;
}

/** What the system says of a port. */
interface SystemPort {
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  vendorId?: string;
  productId?: string;
}

/** Opens no port. */
export async function listPorts(): Promise<PortInfo[]> {
  const ports = await (await loadSerialPort()).list().catch(listWithoutUdev);
  const absent = await Promise.all(ports.map(isEmptySocket));
  return rankPorts(ports.filter((_, index) => !absent[index]));
}

/** Likely drives first, then other USB ports, then the rest. */
export function rankPorts(ports: readonly SystemPort[]): PortInfo[] {
  const ranked = ports.map(({ path, manufacturer, serialNumber, vendorId, productId }) => {
    const known = usbIds.find(
      (id) => id.vendorId === vendorId?.toLowerCase() && id.productId === productId?.toLowerCase(),
    );
    const label = known?.label ?? manufacturer ?? 'Serial port';
    return {
      rank: known ? 0 : vendorId ? 1 : 2,
      port: { path, label, serialNumber, likelyDrive: known !== undefined },
    };
  });
  ranked.sort((a, b) => a.rank - b.rank || a.port.path.localeCompare(b.port.path, 'en', { numeric: true }));
  return ranked.map(({ port }) => port);
}

/** Calls the listener with the list now, and whenever it changes. It does not keep the process alive. */
export function watchPorts(listener: (ports: PortInfo[]) => void, list = listPorts): Unsubscribe {
  let known: string | undefined;
  let timer: NodeJS.Timeout | undefined;
  let watching = true;
  async function look(): Promise<void> {
    const ports = await list().catch(() => []);
    if (!watching) return;
    timer = setTimeout(() => void look(), WATCH_INTERVAL_MS).unref();
    if (JSON.stringify(ports) === known) return;
    known = JSON.stringify(ports);
    listener(ports);
  }
  void look();
  return () => {
    watching = false;
    clearTimeout(timer);
  };
}

/** On Linux serialport asks udevadm, which containers and small systems lack. */
async function listWithoutUdev(): Promise<SystemPort[]> {
  const names = await readdir('/dev').catch(() => []);
  return names.filter((name) => /^tty(ACM|USB)\d+$/.test(name)).map((name) => ({ path: `/dev/${name}` }));
}

/** Linux makes up to 32 ttyS devices, whether or not there is a UART behind them. */
async function isEmptySocket({ path }: SystemPort): Promise<boolean> {
  if (!/^\/dev\/ttyS\d+$/.test(path)) return false;
  return (await readFile(`/sys/class/tty/${basename(path)}/type`, 'utf8').catch(() => '')).trim() === '0';
}
