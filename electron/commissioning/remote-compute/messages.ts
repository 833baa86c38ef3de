import type { Failure } from '../../core/errors';
import type { Progress } from '../../core/progress';
import type { TaskName } from '../compute';

export interface TaskRequest {
  name: TaskName;
  input: unknown;
}

export type TaskReply =
  { kind: 'progress'; progress: Progress } | { kind: 'done'; output: unknown } | { kind: 'failed'; failure: Failure };
