// The one rule by which native runs and runs in the page are repeated.
// @ts-check

const REPEATS = 5;
const LONG_RUN_SECONDS = 5;

/**
 * Repeats a short run, since other work on the machine only ever adds time.
 * @template {{ seconds: number }} Run
 * @param {() => Run | Promise<Run>} run
 * @returns {Promise<{ first: Run, best: Run }>}
 */
export async function repeat(run) {
  const runs = [await run()];
  while (runs.length < REPEATS && runs[0].seconds < LONG_RUN_SECONDS) runs.push(await run());
  return { first: runs[0], best: runs.reduce((best, next) => (next.seconds < best.seconds ? next : best)) };
}
