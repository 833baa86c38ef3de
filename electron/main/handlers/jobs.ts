import type { jobsRequests } from '../../preload/contract/jobs';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';
import { leaveJob } from '../leave-job';

export function jobsHandlers(context: MainContext): Handlers<typeof jobsRequests> {
  const { session } = context;
  return {
    'jobs:list': () => session.listJobs(),
    'jobs:open': (id) => leaveJob(context).then(() => session.openJob(id)),
    'jobs:new': () => leaveJob(context).then(() => session.newJob()),
    'jobs:describe': (description) => session.describeJob(description),
    'jobs:earlier-visit': () => session.earlierVisit(),
  };
}
