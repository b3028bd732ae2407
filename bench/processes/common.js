/** What every measured process does: takes its job from the command line, and prints its figures as JSON. */
import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

export const job = JSON.parse(process.argv[2]);

/** An entry point of the build under test. */
export const entry = (name) => import(pathToFileURL(`${job.build}/${name}.js`).href);

/** On Linux `maxRSS` starts from the parent's size, and the kernel's own high-water mark does not. */
function peakKilobytes() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

export function finish(figures) {
  const { user, system } = process.cpuUsage();
  console.log(JSON.stringify({ ...figures, megabytes: peakKilobytes() / 1024, cpu: (user + system) / 1e6 }));
}
