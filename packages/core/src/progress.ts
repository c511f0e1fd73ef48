/** What a long operation tells its caller while it runs. */
export type ProgressEvent =
  /** A stage of unknown length has begun. */
  | { type: 'step'; text: string }
  /** `done` of `total` bytes, IDs or pages of a stage are behind us. */
  | { type: 'count'; text: string; done: number; total: number }
  /** The person must act, for instance by pressing a button. */
  | { type: 'prompt'; text: string }
  | { type: 'warning'; text: string };

/** The options of every operation that talks to a device. */
export interface Supervision {
  onProgress?: (event: ProgressEvent) => void;
  /** Once aborted, the operation stops at its next safe point with an InterruptedError. */
  signal?: AbortSignal;
}
