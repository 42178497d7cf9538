// Problems with cases, and a path of 1,000 segments, on the command line alone.
import { median, repeat } from './repeat.mjs';

/** @typedef {{ out: string, seconds: number, reading: number, megabytes: number }} Run */
/** @typedef {{ native: (...words: string[]) => Run, save: (name: string, text: string) => string }} Tools */
/** @typedef {{ segment: string, option: string, cost: string, delays: number[] }} Option */
/** @typedef {{ name: string, flags: string[], cases: string[], each: string[] }} Rollout */

const SITES = Array.from({ length: 50 }, (_, number) => `site${number}`);
const PAPER_DRAWS = 1e6;
/** A limit is this many times what the fastest plan needs. */
const ROOM = 1.6;
const STAGE_SECONDS = 2;

/** @type {Rollout[]} */
const ROLLOUTS = [
  ...['lab', 'app', 'heavy'].map(family => ({
    name: `50 sites, ${family}`,
    flags: [family, '--segments', '5', '--options', '5'],
    cases: SITES,
    each: ['s1', 's2'],
  })),
  ...['lab', 'app'].flatMap(family =>
    ['10', '20', '30'].map(segments => ({
      name: `two directions, ${family} ${segments}`,
      flags: [family, '--segments', segments],
      cases: ['up', 'down'],
      each: [],
    })),
  ),
];

/** @type {(tools: Tools, flags: string[], seed: number) => Option[]} */
function drawn({ native }, flags, seed) {
  const rows = native('generate', ...flags, '--samples', '500', '--sample-seed', String(seed))
    .out.trim()
    .split('\n');
  return rows.slice(1).map(row => {
    const [segment, option, cost, ...delays] = row.split(',');
    return { segment, option, cost, delays: delays.map(Number) };
  });
}

/**
 * In each case, each option's delays are 0.7 to 1.3 times as long, spread by the golden ratio.
 * @type {(tools: Tools, rollout: Rollout) => string}
 */
function table(tools, { flags, cases }) {
  let count = 0;
  const rows = cases.flatMap((name, seed) =>
    drawn(tools, flags, seed + 1).map(({ segment, option, cost, delays }) => {
      const scale = 0.7 + 0.6 * ((++count * 0.618034) % 1);
      return delays.map(delay => `${segment},${option},${cost},${name},${(delay * scale).toFixed(2)}\n`).join('');
    }),
  );
  return `segment,option,cost,case,delay_ms\n${rows.join('')}`;
}

/** @type {(tools: Tools, rollout: Rollout) => Promise<Record<string, string>>} */
async function measureRollout(tools, rollout) {
  const { name, cases, each } = rollout;
  const input = [tools.save('cases.csv', table(tools, rollout)), '--json', ...each.flatMap(own => ['--each', own])];
  const fastest = JSON.parse(tools.native('solve', ...input, '--goal', 'delay', '--time-limit', '2').out);
  const limit = (ROOM * fastest.delay_ms).toFixed(1);
  const own = cases.includes('down') ? ['--require', `down=${(1.08 * Number(limit)).toFixed(1)}@0.999`] : [];
  const problem = [...input, '--limit', limit, ...own];
  const runs = await repeat(() => tools.native('solve', ...problem, '--time-limit', '30'));
  const best = JSON.parse(runs[0].out);

  const plan = best.plan.map((/** @type {Option} */ pick) => pick.option).join(',');
  const evaluate = (/** @type {number} */ draws) =>
    tools.native('evaluate', ...problem, '--plan', plan, '--evaluator', 'monte-carlo', '--draws', String(draws))
      .seconds;
  const unit = (cases.length * (evaluate(50 * PAPER_DRAWS) - evaluate(1))) / 50;
  const seconds = median(runs, run => run.seconds);
  return {
    Case: name,
    'Auto, s': seconds.toFixed(2),
    'Of that reading, s': median(runs, run => run.reading).toFixed(2),
    Units: (seconds / unit).toFixed(1),
    'Gap, %': (100 * (1 - best.lower_bound / best.cost)).toFixed(2),
    'Peak MB': String(Math.max(...runs.map(run => run.megabytes))),
  };
}

/** @type {(tools: Tools, pattern: string) => Promise<Record<string, string>[]>} */
export async function measureRollouts(tools, pattern) {
  const rows = [];
  for (const rollout of ROLLOUTS.filter(({ name }) => name.includes(pattern)))
    rows.push(await measureRollout(tools, rollout));
  return rows;
}

/**
 * A goal is held against a plain solve: with that plan's cost as its budget, it should do as well.
 * @type {(tools: Tools, pattern: string) => Record<string, string>[]}
 */
export function measureLongPath({ native, save }, pattern) {
  if (!'1,000 segments'.includes(pattern)) return [];
  const path = save('long.csv', native('generate', 'lab', '--segments', '1000').out);
  const [limit, target] = [1900, 0.99];
  const budget = String(JSON.parse(native('solve', path, '--limit', String(limit), '--json').out).cost);
  /** @type {{ flags: string[], stages: number, figure: (answer: any) => number }[]} */
  const tasks = [
    { flags: ['--limit', String(limit)], stages: 1, figure: answer => answer.cost / Number(budget) },
    { flags: ['--goal', 'delay', '--budget', budget], stages: 1, figure: answer => answer.delay_ms / limit },
    {
      flags: ['--goal', 'confidence', '--limit', String(limit), '--budget', budget],
      stages: 1,
      figure: answer => target / answer.confidence,
    },
    {
      flags: ['--limit', '1700', '--budget', budget],
      stages: 2,
      figure: answer => answer.advice.least_limit_ms / limit,
    },
    { flags: ['--limit', String(limit), '--assess'], stages: 2, figure: answer => answer.cost / Number(budget) },
  ];
  return tasks.map(({ flags, stages, figure }) => {
    const run = native('solve', path, '--json', '--time-limit', String(STAGE_SECONDS), ...flags);
    return {
      Flags: `\`${flags.join(' ').replace(budget, 'B')}\``,
      Stages: String(stages),
      'Time against its limit': ((run.seconds - run.reading) / (stages * STAGE_SECONDS)).toFixed(2),
      'Worse by, %': (100 * (figure(JSON.parse(run.out)) - 1)).toFixed(2),
    };
  });
}
