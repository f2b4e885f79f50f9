import type { ForTag, Template as Node } from 'liquidjs';
import { compileHash, compileToken, type Run } from './expressions.js';

/** Whatever could see a loop's counters, in its own template or in another that shares its scope. */
const SEES_COUNTERS = /forloop|include|layout\s+[^\s=]|block/;

let last = { template: '', seesCounters: false };

function seesCounters(template: string): boolean {
  if (last.template !== template) last = { template, seesCounters: SEES_COUNTERS.test(template) };
  return last.seesCounters;
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;

/** A `for` over a list, in a template that has no use for `forloop`. `own` is Liquid's, and runs any other. */
export function compileLoop(tag: ForTag, compileBody: (nodes: readonly Node[]) => Run, own: Run): Run {
  const { token, variable, collection, hash } = tag;
  if (seesCounters(token.input) || /continue|reversed/.test(token.getText())) return own;
  const [listOf, optionsOf] = [compileToken(collection), compileHash(hash)];
  const [body, otherwise] = [compileBody(tag.templates), compileBody(tag.elseTemplates)];
  // Where Liquid notes the place for a later "offset: continue".
  const register = `continue-${variable}-${collection.getText()}`;
  return (context, emitter) => {
    const list = listOf(context) ?? [];
    if (!Array.isArray(list)) return own(context, emitter);
    const { offset = 0, limit = list.length } = optionsOf(context, {});
    if (!isCount(offset) || !isCount(limit)) return own(context, emitter);
    const end = Math.max(offset, Math.min(list.length, offset + limit));
    context.setRegister(register, end);
    if (end === offset) return otherwise(context, emitter);
    const scope = Object.create(null);
    context.push(scope);
    try {
      for (let at = offset; at < end && !context.breakCalled; at++) {
        scope[variable] = list[at];
        context.continueCalled = false;
        body(context, emitter);
      }
    } finally {
      context.continueCalled = context.breakCalled = false;
      context.pop();
    }
    return undefined;
  };
}
