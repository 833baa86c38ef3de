import { toFailure } from '../../core/errors';
import { inlineCompute, type TaskInput, type TaskName } from '../compute';
import type { TaskReply, TaskRequest } from './messages';

/** The worker's side of `RemoteCompute`: call it with each message that arrives. */
export async function serveTask({ name, input }: TaskRequest, reply: (message: TaskReply) => void): Promise<void> {
  try {
    const output = await inlineCompute.run(name, input as TaskInput<TaskName>, {
      report: (progress) => reply({ kind: 'progress', progress }),
    });
    reply({ kind: 'done', output });
  } catch (error) {
    reply({ kind: 'failed', failure: toFailure(error) });
  }
}
