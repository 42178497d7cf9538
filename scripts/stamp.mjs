// Trunk's last build step. It names the code's folder by its content, so that a page only ever
// meets its own worker, and writes the service worker that keeps both for offline use.
// @ts-check
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const site = process.env.TRUNK_STAGING_DIR ?? 'dist';
const code = join(site, 'code');
let page = readFileSync(join(site, 'index.html'), 'utf8');
const offline = readFileSync(join(code, 'offline.js'), 'utf8');
rmSync(join(code, 'offline.js'));

// Its bindings have the same global name as the worker's, and each call must start afresh.
const bindings = join(code, 'decoder.js');
writeFileSync(bindings, `function decoderBindings() {\n${readFileSync(bindings, 'utf8')}\nreturn wasm_bindgen;\n}\n`);

const files = readdirSync(code).sort();
const hash = createHash('sha256').update(page).update(offline);
for (const file of files) hash.update(readFileSync(join(code, file)));
const folder = `code-${hash.digest('hex').slice(0, 12)}`;
renameSync(code, join(site, folder));
page = page.replaceAll('"code/', `"${folder}/`);

// Plain `trunk serve` adds an inline script that reloads the page, which the policy would block.
if (page.includes('__TRUNK_ADDRESS__')) page = page.replace(/<meta http-equiv="Content-Security-Policy"[^>]*>/, '');
writeFileSync(join(site, 'index.html'), page);

const paths = files.map(file => `${folder}/${file}`);
const later = paths.filter(path => /decoder(\.js|_bg\.wasm)$/.test(path));
const release = { folder, files: paths.filter(path => !later.includes(path)), later };
writeFileSync(join(site, 'offline.js'), offline.replace("{ folder: '', files: [], later: [] }", JSON.stringify(release)));
