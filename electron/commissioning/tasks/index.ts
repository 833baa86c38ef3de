import { fileTasks } from './file-tasks';
import { identificationTasks } from './identification-tasks';
import { sensorlessTasks } from './sensorless-tasks';
import { synthesisTasks } from './synthesis-tasks';
import { verificationTasks } from './verification-tasks';

/** Everything that `Compute` can run. Each is `(input, report) => output`, on data that structured cloning keeps. */
export const tasks = {
  ...synthesisTasks,
  ...identificationTasks,
  ...sensorlessTasks,
  ...verificationTasks,
  ...fileTasks,
};
