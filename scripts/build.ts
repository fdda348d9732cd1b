// Builds dist/: the package, by tsc, a bundle for each Lambda, and the page. Does nothing when the sources are unchanged.
// Type declarations take most of the time, so they are written only with --types.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildWeb } from './build-web.ts';

const STAMP = 'dist/.sources';
const SOURCES = ['{cli,functions,infra,shared,web}/**/*.*', 'scripts/build*.ts', 'package*.json', 'tsconfig*.json'];

function hashSources(): string {
  const hash = createHash('sha256');
  for (const path of globSync(SOURCES).sort()) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

function compilePackage(withTypes: boolean): void {
  const tsc = fileURLToPath(import.meta.resolve('typescript/lib/tsc.js'));
  const flags = withTypes ? ['--declaration'] : ['--noResolve'];
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json', '--noCheck', ...flags], { stdio: 'inherit' });
  chmodSync('dist/cli/bin.js', 0o755);
}

async function bundleFunctions(): Promise<void> {
  await build({
    entryPoints: globSync('functions/*/handler.ts').map((path) => ({
      in: path,
      out: `${basename(dirname(path))}/index`,
    })),
    outdir: 'dist/functions',
    outExtension: { '.js': '.mjs' },
    bundle: true,
    platform: 'node',
    target: 'node24',
    format: 'esm',
    mainFields: ['module', 'main'],
    minify: true,
    // Some dependencies are CommonJS, and call require() for Node's own modules.
    banner: { js: "import{createRequire as __require}from'node:module';const require=__require(import.meta.url);" },
    logLevel: 'warning',
  });
}

process.chdir(join(import.meta.dirname, '..'));
const sources = hashSources();
const withTypes = process.argv.includes('--types');
if (withTypes || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  rmSync('dist', { recursive: true, force: true });
  compilePackage(withTypes);
  await Promise.all([bundleFunctions(), buildWeb()]);
  writeFileSync(STAMP, sources);
}
