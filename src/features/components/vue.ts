import type { SyntaxRule } from '../../render/body-host.js';
import { QUESTIONS } from '../../render/questions.js';
import { escapeHtml } from '../../text/escape.js';
import { around, elementOf, FAILED_SEARCH, leaveOut, spend, stringIn, tagAt } from './tags.js';

/** A block at the top level is a part of the page's component, and no script for the browser. */
const blocks: SyntaxRule = {
  signs: ['<script', '<style'],
  pattern: /^<(script(?![^>]*\b(?:src=|client\b))|style(?=[^>]*\b(?:scoped|module|lang)\b))\b[^>]*>/gm,
  read({ index, 1: name }, { text }) {
    const end = text.indexOf(`</${name}>`, index);
    return end === -1 ? undefined : { text: '', end: end + `</${name}>`.length };
  },
};

const components: SyntaxRule = {
  signs: ['<'],
  pattern: /(?<!\\)<(?:[A-Z]\w*[a-z]\w*|template)(?=[\s/>])/g,
  read(found, passage) {
    const tag = tagAt(passage.text, found.index);
    if (!tag) return spend(passage, FAILED_SEARCH);
    const element = elementOf(tag, passage);
    if (tag.name === 'template' || tag.name === 'ClientOnly') return around(passage, element, '', '');
    if (tag.name !== 'Badge') return leaveOut(passage, found, element);
    // As an attribute, the text stays out of a heading's id and a page's title.
    const text = escapeHtml(stringIn(tag.props.get('text')) ?? element.inner);
    return { text: passage.expansion.slot(`<span class="badge" data-text="${text}"></span>`), end: element.end };
  },
};

const fields: SyntaxRule = {
  signs: ['$frontmatter.'],
  pattern: /\{\{\s*\$frontmatter\.(\w+)\s*\}\}/g,
  read({ 1: key }, { expansion }) {
    const { job, page } = expansion.host;
    const value = job.reader.ask(QUESTIONS.field, page.id, key!);
    return { text: expansion.slot(typeof value === 'object' ? '' : escapeHtml(String(value ?? ''))) };
  },
};

export const VUE_RULES = [blocks, components, fields];
