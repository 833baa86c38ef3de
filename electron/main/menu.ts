import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import { CancelledError, toFailure } from '../core/errors';
import type { Page } from '../preload/contract/preferences';
import type { MainContext } from './context';
import { saveDiagnostics } from './diagnostics';
import { leaveJob } from './leave-job';
import { stopMotor } from './safety';

const places: [Page, string][] = [
  ['start', 'Start'],
  ['connect', 'Connect'],
  ['identify', 'Identify'],
  ['synthesize', 'Synthesize'],
  ['flash', 'Flash'],
  ['verify', 'Verify'],
  ['scope', 'Scope'],
];

export function installMenu(context: MainContext): void {
  const { session, files, send } = context;
  const item = (label: string, action: () => unknown, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () =>
      void Promise.resolve()
        .then(action)
        .catch((error: unknown) => error instanceof CancelledError || send('shell:failed', toFailure(error))),
  });
  const separator = { type: 'separator' } as const;

  async function newJob(): Promise<void> {
    await leaveJob(context);
    session.newJob();
    send('shell:navigate', 'start');
  }

  async function open(): Promise<void> {
    const paths = await files.chooseToOpen('Open a motor, a design, a recording or measurements', [], true);
    if (paths.length > 0) send('shell:files-opened', paths);
  }

  const template: MenuItemConstructorOptions[] = [
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New job', newJob, 'CmdOrCtrl+N'),
        item('Open…', open, 'CmdOrCtrl+O'),
        separator,
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Drive',
      submenu: [
        item('STOP (Esc)', () => stopMotor(context, 'STOP was chosen from the menu')),
        item('Disconnect', () => session.disconnect()),
      ],
    },
    {
      label: '&View',
      submenu: [
        ...places.map(([page, label], index) => item(label, () => send('shell:navigate', page), `CmdOrCtrl+${index}`)),
        separator,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom', accelerator: 'CmdOrCtrl+Shift+0' },
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Help',
      submenu: [
        item('Guide and troubleshooting', () => send('shell:navigate', 'help'), 'F1'),
        item('Save diagnostics…', () => saveDiagnostics(context)),
        item('About Phasewright', () => app.showAboutPanel()),
      ],
    },
  ];
  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
