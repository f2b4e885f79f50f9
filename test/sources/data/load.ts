import { loadConfig } from '../../../src/index.js';
import { loadData } from '../../../src/sources/data.js';
import type { TestSite } from '../../support/site.js';

export async function dataOf(site: TestSite) {
  const diagnostics = [];
  return { ...(await loadData(await loadConfig(site.dir), diagnostics)), diagnostics };
}
