import { spawnSync } from 'node:child_process';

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

/** Runs the contenders in turn, round after round, and prints each median against the first contender's. */
export async function raceInRounds(title, contenders, rounds) {
  const taken = Object.keys(contenders).map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of Object.values(contenders).entries()) taken[index].push(await run());
  }
  const medians = taken.map((each) => each.sort((a, b) => a - b)[each.length >> 1]);
  console.log(`\n${title} (median of ${rounds})`);
  for (const [index, name] of Object.keys(contenders).entries()) {
    const range = `${taken[index][0].toFixed(0)} to ${taken[index].at(-1).toFixed(0)}`;
    const ratio = index ? `  ${(medians[index] / medians[0]).toFixed(2)} times the first` : '';
    console.log(`  ${name.padEnd(28)}${medians[index].toFixed(0).padStart(7)} ms  (${range})${ratio}`);
  }
}
