// npm run bench -- [blog] [peers] [sites] [scale] [--pages 10000] [--runs 5]
//   [--hugo PROGRAM]... for blog, [--tools pubmap,hugo,eleventy] for peers
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compareBlogs } from './blog.mjs';
import { comparePeers } from './peers.mjs';
import { timeScale } from './scale.mjs';
import { timeSites } from './sites.mjs';

const PARTS = { blog: compareBlogs, peers: comparePeers, sites: timeSites, scale: timeScale };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pages: { type: 'string', default: '10000' },
    runs: { type: 'string', default: '5' },
    hugo: { type: 'string', multiple: true, default: ['hugo'] },
    tools: { type: 'string', default: 'pubmap,hugo,eleventy' },
  },
});

const folder = mkdtempSync(join(tmpdir(), 'pubmap-bench-'));
const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${availableParallelism()} cores (${cpus()[0].model}), ${memory}, ${process.platform}, Node ${process.versions.node}`,
);
try {
  for (const part of positionals.length > 0 ? positionals : ['blog', 'sites']) {
    if (!Object.hasOwn(PARTS, part)) {
      throw new Error(`There is no part "${part}". The parts are ${Object.keys(PARTS).join(', ')}.`);
    }
    PARTS[part]({
      folder,
      pages: Number(values.pages),
      runs: Number(values.runs),
      names: values.tools.split(','),
      hugos: values.hugo,
    });
  }
} catch (error) {
  console.error(error.code === 'ENOENT' ? `Install ${error.path}, or leave it out of --tools.` : error.message);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
