import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

export function timed(cwd, [program, ...args], env = {}) {
  return () => {
    const began = performance.now();
    const { status, stderr } = spawnSync(program, args, {
      cwd,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
    return performance.now() - began;
  };
}

/** The processor time of the programs that this one has waited for, and of theirs. Linux counts it in steps of 10 ms. */
function childrensCpuMs() {
  const fields = fs.readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  const [user, system] = fields.slice(13, 15).map(Number);
  return (user + system) * 10;
}

/**
 * Runs the contenders in turn, round after round, and prints each median against the first contender's. It adds the
 * mean processor time, which depends less on what else the machine does, unless a contender keeps running.
 */
export async function raceInRounds(title, contenders, rounds) {
  const taken = Object.keys(contenders).map(() => []);
  const cpu = Object.keys(contenders).map(() => 0);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of Object.values(contenders).entries()) {
      const cpuBefore = childrensCpuMs();
      taken[index].push(await run());
      cpu[index] += (childrensCpuMs() - cpuBefore) / rounds;
    }
  }
  const medians = taken.map((each) => each.sort((a, b) => a - b)[each.length >> 1]);
  console.log(`\n${title} (median of ${rounds})`);
  for (const [index, name] of Object.keys(contenders).entries()) {
    const range = `${taken[index][0].toFixed(0)} to ${taken[index].at(-1).toFixed(0)}`;
    const ratio = index ? `  ${(medians[index] / medians[0]).toFixed(2)} times the first` : '';
    const processor = cpu.includes(0) ? '' : `  CPU ${cpu[index].toFixed(0)} ms`;
    console.log(`  ${name.padEnd(28)}${medians[index].toFixed(0).padStart(7)} ms  (${range})${processor}${ratio}`);
  }
}

/** Follows the programs that this one starts, and theirs. The result ends that, and gives the largest of each name. */
export function measurePeakMemory() {
  const peaks = new Map();
  function visit(pid) {
    try {
      const status = fs.readFileSync(`/proc/${pid}/status`, 'utf8');
      const [, name, kilobytes] = /^Name:\s+(\S+).*^VmHWM:\s+(\d+)/ms.exec(status);
      peaks.set(name, Math.max(peaks.get(name) ?? 0, Math.round(kilobytes / 1024)));
      for (const child of childrenOf(pid)) visit(child);
    } catch {
      // It has just ended.
    }
  }
  const childrenOf = (pid) => String(spawnSync('pgrep', ['-P', String(pid)]).stdout).match(/\d+/g) ?? [];
  const timer = setInterval(() => childrenOf(process.pid).forEach(visit), 1000);
  return () => {
    clearInterval(timer);
    return [...peaks].map(([name, megabytes]) => `${name} ${megabytes} MB`).join(', ');
  };
}
