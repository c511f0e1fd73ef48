// Times whole processes.
import { spawn } from 'node:child_process';
import { resolve } from 'node:path';

const DIST = resolve('dist');
const REPORT_USAGE = `data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,JSON.stringify(process.resourceUsage())))`;

/** `command` is a tool and its arguments, or `node`. With `usage`, also gives CPU seconds and peak MiB. */
export function timed(command, { usage = false } = {}) {
  const [tool, ...args] = command.split(' ');
  const script = tool === 'node' ? ['-e', '0'] : [`${DIST}/${tool}.js`, ...args];
  // Extra certificates add tens of milliseconds to every start of Node, which would flatter the ratios.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, CM_STATE_DIR: process.cwd() };
  const began = performance.now();
  const seconds = () => (performance.now() - began) / 1000;
  const child = spawn(process.execPath, [...(usage ? ['--import', REPORT_USAGE] : []), ...script], {
    env,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const output = ['', '', '', ''];
  let firstOutput;
  for (const fd of [1, 2, 3]) child.stdio[fd].on('data', (chunk) => (output[fd] += chunk));
  child.stdout.once('data', () => (firstOutput = seconds()));
  return new Promise((done, fail) =>
    child.on('close', (code) => {
      if (code !== 0) return fail(new Error(`${command} ended with ${code}:\n${output[2]}`));
      const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3] || '{}');
      done({
        seconds: seconds(),
        firstOutput,
        stdout: output[1],
        cpu: (userCPUTime + systemCPUTime) / 1e6,
        mib: maxRSS / 1024,
      });
    }),
  );
}

/** The fastest of several interleaved runs of each command, which is the steadiest figure on a shared machine. */
export async function fastest(commands, runs) {
  const best = commands.map(() => Infinity);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries())
      best[index] = Math.min(best[index], (await timed(command)).seconds);
  }
  return best;
}
