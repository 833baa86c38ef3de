// Usage: RIG FOLDER. Saves a job with a design for the rig's true motor, and prints its id.
import { JobStore } from '../../electron/commissioning/job/job-store';
import { knownJob } from '../session/known-job';
import { designFor } from '../verification/flashed-drive';

const [rig, folder] = process.argv.slice(2);
const job = await knownJob(rig);
await new JobStore(folder).save({ ...job, design: designFor(job.identification!, undefined, 13) });
console.log(job.id);
