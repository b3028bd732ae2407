/** What a command hands back. */

export const STATUS = { passed: 0, failed: 1, error: 2 } as const;

export type Status = (typeof STATUS)[keyof typeof STATUS];

export interface Outcome {
  status: Status;
  /** The output, in pieces that are made as they are written. */
  text: Iterable<string>;
}
