// The benchmark: node bench/run.mjs [PATTERN]. docs/performance.md explains its columns.
// @ts-check
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measureLongPath, measureRollouts } from './large.mjs';
import { inBrowser } from './page.mjs';
import { median, repeat } from './repeat.mjs';

/** @typedef {{ name: string, flags: string[], limit: number, timeLimit?: number, long?: boolean }} Case */

/** @type {Case[]} */
const CASES = [
  { name: 'app-ls1', flags: ['app', '--size', 'ls1'], limit: 37 },
  { name: 'lab-ls4', flags: ['lab', '--size', 'ls4'], limit: 52 },
  { name: 'app-ls4', flags: ['app', '--size', 'ls4'], limit: 70 },
  { name: 'lab-ls6', flags: ['lab', '--size', 'ls6'], limit: 75 },
  { name: 'app-ls6', flags: ['app', '--size', 'ls6'], limit: 100 },
  { name: 'spiky', flags: ['spiky', '--segments', '20', '--samples', '2000'], limit: 135 },
  { name: 'heavy', flags: ['heavy', '--segments', '30', '--samples', '2000'], limit: 115 },
  { name: 'tight', flags: ['tight', '--segments', '20', '--samples', '2000'], limit: 96 },
  { name: '2.5M samples', flags: ['lab', '--size', 'ls6', '--samples', '5000'], limit: 75, long: true },
  { name: '500 segments', flags: ['lab', '--segments', '500'], limit: 750, timeLimit: 10 },
];
const USUAL_TIME_LIMIT = 60;
const PAPER_DRAWS = 1e6;

/**
 * @param {string[]} words
 * @returns {{ out: string, seconds: number, reading: number, megabytes: number }}
 */
function native(...words) {
  const ran = spawnSync(process.env.DDALS ?? 'ddals', [...words, '--stats'], { encoding: 'utf8', maxBuffer: 1 << 30 });
  const stats = ran.stderr?.match(/stats: ([\d.]+) s, (\w+) MB at peak(?:, ([\d.]+) s of reading)?/);
  if (ran.status === 2 || !stats) throw new Error(`ddals ${words.join(' ')}: ${ran.stderr ?? ran.error}`);
  return { out: ran.stdout, seconds: Number(stats[1]), reading: Number(stats[3]), megabytes: Number(stats[2]) };
}

/** @param {string[]} words */
async function typical(...words) {
  const runs = await repeat(() => native(...words));
  return { out: runs[0].out, seconds: median(runs, run => run.seconds) };
}

/** @param {string} path */
function rewriteAsLong(path) {
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(1).map(line => line.split(','));
  const lines = rows.map(row => row.slice(3).map(delay => `${row[0]},${row[1]},${row[2]},${delay}\n`).join(''));
  writeFileSync(path, `segment,option,cost,delay_ms\n${lines.join('')}`);
}

/**
 * @param {Case} benchmark
 * @param {string} path
 */
async function measure({ name, flags, limit, timeLimit = USUAL_TIME_LIMIT, long }, path) {
  native('generate', ...flags, '--out', path);
  if (long) rewriteAsLong(path);
  const problem = [path, '--limit', String(limit), '--json'];
  // A shared machine's speed drifts within seconds, so each run in the page follows its native twin at once.
  const page = await inBrowser(path, timeLimit, tab => repeat(async () => {
    await tab.rest();
    const auto = native('solve', ...problem, '--time-limit', String(timeLimit));
    return { auto, ...await tab.solve(limit) };
  }));
  const { runs } = page;
  const ddals = await typical('solve', ...problem, '--method', 'ddals', '--time-limit', String(USUAL_TIME_LIMIT));
  const [local, best] = [JSON.parse(ddals.out), JSON.parse(runs[0].auto.out)];

  const plan = best.plan.map((/** @type {{ option: string }} */ pick) => pick.option).join(',');
  const drawn = (/** @type {number} */ draws) => typical('evaluate', ...problem, '--plan', plan, '--evaluator', 'monte-carlo', '--draws', String(draws));
  const evaluation = ((await drawn(10 * PAPER_DRAWS)).seconds - (await drawn(1)).seconds) / 10;

  if (best.status === 'optimal' && page.status === 'optimal' && page.cost !== best.cost) throw new Error(`${name}: the page and the command line disagree`);
  const fixed = (/** @type {number} */ value, places = 2) => value.toFixed(places);
  return {
    native: {
      'Case': name,
      'Read, s': fixed(median(runs, run => run.auto.reading)),
      'DDALS, s': fixed(ddals.seconds),
      'Its cost': fixed(local.cost),
      "The paper's way, s": fixed(evaluation * local.evaluations, 0),
      'Speed-up': fixed(evaluation * local.evaluations / ddals.seconds, 0),
      'Auto, s': fixed(median(runs, run => run.auto.seconds)),
      'Cost': fixed(best.cost),
      'Gap, %': fixed(100 * (1 - best.lower_bound / best.cost)),
      'Peak MB': fixed(Math.max(...runs.map(run => run.auto.megabytes)), 0),
    },
    browser: {
      'Case': name,
      'Read, s': fixed(page.read),
      'First run, s': fixed(runs[0].seconds),
      'Auto, s': fixed(median(runs, run => run.seconds)),
      'Against native': fixed(median(runs, run => run.seconds / (run.auto.seconds - run.auto.reading))),
      'With reading': fixed((page.read + runs[0].seconds) / median(runs, run => run.auto.seconds)),
      'Cost': fixed(page.cost),
      'Status': page.status,
      'Verdict at, s': fixed(median(runs, run => run.assess), 1),
      'Frontier at, s': fixed(median(runs, run => run.frontier), 1),
      'Longest freeze, ms': fixed(page.freeze, 0),
      'Peak MB': fixed(page.megabytes, 0),
    },
  };
}

/** @param {Record<string, string>[]} rows */
function table(rows) {
  const lines = [Object.keys(rows[0]), Object.keys(rows[0]).map(() => '---'), ...rows.map(Object.values)];
  return lines.map(cells => `| ${cells.join(' | ')} |`).join('\n');
}

const pattern = process.argv[2] ?? '';
const folder = mkdtempSync(join(tmpdir(), 'ddals-bench'));
/** @type {(name: string, text: string) => string} */
const save = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
try {
  const results = [];
  for (const benchmark of CASES.filter(({ name }) => name.includes(pattern))) {
    console.error(benchmark.name);
    results.push(await measure(benchmark, join(folder, 'case.csv')));
  }
  const tables = Object.entries({
    'Native': results.map(row => row.native),
    'In Chromium': results.map(row => row.browser),
    'Cases': await measureRollouts({ native, save }, pattern),
    'A path of 1,000 segments': measureLongPath({ native, save }, pattern),
  }).filter(([, rows]) => rows.length > 0);
  if (tables.length === 0) throw new Error(`no case has “${pattern}” in its name; docs/performance.md lists them`);
  console.log(tables.map(([title, rows]) => `${title}\n\n${table(rows)}`).join('\n\n'));
} finally {
  rmSync(folder, { recursive: true });
}
