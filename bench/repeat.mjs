// The one rule by which native runs and runs in the page are repeated.
// @ts-check

const REPEATS = 7;
const LONG_RUN_SECONDS = 5;

/**
 * Runs once if that takes long, and otherwise several times.
 * @template {{ seconds: number }} Run
 * @param {() => Run | Promise<Run>} run
 */
export async function repeat(run) {
  const runs = [await run()];
  while (runs.length < REPEATS && runs[0].seconds < LONG_RUN_SECONDS) runs.push(await run());
  return runs;
}

/**
 * @template Run
 * @param {Run[]} runs
 * @param {(run: Run) => number} figure
 */
export const median = (runs, figure) => runs.map(figure).sort((a, b) => a - b)[runs.length >> 1];
