/** Long inputs. */

/** One line for each number from 0 up to `count`, which is left out. */
export const repeat = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
