import { writeFileSafely } from '../../files/write-file';
import type { Handlers } from '../../preload/contract/request';
import type { verifyRequests } from '../../preload/contract/verify';
import type { MainContext } from '../context';
import { printToPdf } from '../pdf';

export function verifyHandlers({ session, files }: MainContext): Handlers<typeof verifyRequests> {
  return {
    'verify:run': (options) => session.verify(options),
    async 'verify:save-report'(paper) {
      const html = await session.report();
      const { motor, verifiedAt } = session.state.job;
      const extension = paper ? 'pdf' : 'html';
      const name = `${motor?.name} ${verifiedAt?.slice(0, 10)}.${extension}`;
      const path = await files.chooseToSave('Save the report', name, [{ name: 'Report', extensions: [extension] }]);
      if (path) await writeFileSafely(path, paper ? await printToPdf(html, paper) : html);
      return path;
    },
  };
}
