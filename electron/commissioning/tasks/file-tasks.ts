import { importFiles, previewTable } from '../../files/import/import-files';
import { openDocument } from '../open-document';

export const fileTasks = { openDocument, previewTable, importFiles };
