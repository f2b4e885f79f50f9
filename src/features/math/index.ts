import { dirname, join } from 'node:path';
import fs from 'fs-extra';
import { onOff } from '../../config/schema.js';
import { pageAssets } from '../../render/page-assets.js';
import { packageFile } from '../../runtime/installation.js';
import { peerLoader } from '../../runtime/libraries.js';
import type { Feature } from '../feature.js';
import { MATH_RULES, mathBlocks, withoutLayout } from './typeset.js';

/** Every browser that Pubmap's theme supports reads WOFF2. */
function katexFiles(): Record<string, string | Buffer> {
  const folder = dirname(peerLoader('katex', packageFile(''))!.resolve('katex'));
  const styles = fs
    .readFileSync(join(folder, 'katex.min.css'), 'utf8')
    .replace(/,url\([^)]+\) format\("(woff|truetype)"\)/g, '');
  const fonts = [...new Set(styles.match(/fonts\/[\w-]+\.woff2/g))];
  return {
    'katex.css': `${styles.trim()}\n.katex-display{overflow:auto hidden;padding-block:.25em}\n`,
    ...Object.fromEntries(fonts.map((name) => [name, fs.readFileSync(join(folder, name))])),
  };
}

/** TeX, typeset by KaTeX as HTML for the eye and MathML for all else. */
export const math: Feature = {
  config: { markdown: { math: onOff } },
  markdown: {
    key: 'math',
    rules: MATH_RULES,
    html: mathBlocks,
    headings: () => ({ shown: (html) => withoutLayout(html).replace(/<annotation[^]*?<\/annotation>/g, '') }),
    hint: {
      name: 'math',
      signs: ['$', '\\(', '```math'],
      pattern:
        /^ {0,3}(?:\$\$|```math)$|\$(?<![\w$\\]\$)(?=\$?[^\s$\0][^$\n\0]{0,200}[^\s$\0]\$(?!\w))\$?[^$\n]*?(?:\\[a-z]{2}|\^|_[{\d])|\\\((?=[^\n]{0,200}\\\))[^\n)]*?(?:\\[a-z]{2}|\^)/m,
    },
  },
  // A feed reader has no stylesheet, and would show each formula twice.
  showBody: (html, { route }) => (route.isHtml ? html : withoutLayout(html)),
  ...pageAssets({ name: 'math', key: 'math', sign: '<span class="katex">', files: katexFiles }),
};
