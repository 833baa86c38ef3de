export interface Progress {
  /** What is going on, in words for a technician. */
  activity: string;
  /** The share of the whole step that is done, from 0 to 1. */
  share: number;
  secondsLeft?: number;
}

export type ReportProgress = (progress: Progress) => void;
