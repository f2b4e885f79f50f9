// Liquid's own renderer is the oracle for the closures that stand in for it.
import fc from 'fast-check';
import { defaultOperators, Liquid, toValueSync } from 'liquidjs';
import { expect, test } from 'vitest';
import { Budget, contextFor } from '../../src/render/liquid/budget.js';
import { Html, Link } from '../../src/render/liquid/html.js';
import { OPERATORS } from '../../src/render/liquid/operators.js';
import { runNodes } from '../../src/render/liquid/run-nodes.js';
import { View } from '../../src/render/liquid/view.js';

const OPERANDS = `a b x n none list list.size list.first list[0] list[n] map.k map.size map["k"] view.title view.list.last
  view.next view.toString map.text map.call list.last.k html.size html.mark a.size constructor size a.constructor map.__proto__ forloop.index 1 2.5 "" "a" true false nil empty blank (1..n)`;
const operand = fc.constantFrom(...OPERANDS.split(/\s+/));
const joined = (...parts: (fc.Arbitrary<string> | string)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(' '));
const operator = fc.constantFrom('==', '!=', '<', '>=', 'contains', 'and', 'or', 'and not');
const condition = fc.oneof(
  operand,
  joined(operand, operator, operand),
  joined(operand, operator, operand, operator, operand),
  joined('not', operand),
  joined(operand, '=='),
);
const filter = fc.oneof(
  fc.constantFrom('| size', '| upcase', '| sort', '| json', '| map: "k"'),
  joined(fc.constantFrom('| append:', '| default:', '| plus:', '| join:'), operand),
  joined('| default:', operand, ', allow_false:', operand),
);
const value = joined(
  operand,
  fc.array(filter, { maxLength: 2 }).map((filters) => filters.join(' ')),
);

const { template } = fc.letrec<{ template: string; node: string }>((tie) => ({
  template: fc.array(tie('node'), { maxLength: 3 }).map((nodes) => nodes.join('.')),
  node: fc.oneof(
    { maxDepth: 3 },
    joined('{{', value, '}}'),
    joined('{% assign', fc.constantFrom('a', 'x'), '=', value, '%}'),
    joined('{% liquid if', condition, '\nassign b = 1\nendif %}'),
    joined(
      '{% if',
      condition,
      '%}',
      tie('template'),
      '{% elsif',
      condition,
      '%}',
      tie('template'),
      '{% else %}-{% endif %}',
    ),
    joined('{% unless', condition, '%}', tie('template'), '{% else %}', tie('template'), '{% endunless %}'),
    joined(
      '{% for x in',
      fc.oneof(operand, fc.constant('list')),
      fc.oneof(
        fc.constantFrom('', 'reversed', 'offset: continue', 'offset: 1 limit: 1'),
        joined(fc.constantFrom('limit:', 'offset:'), operand),
      ),
      '%}',
      tie('template'),
      fc.constantFrom('', '{% if x == 2 %}{% break %}{% endif %}', '{% if x == 2 %}{% continue %}{% endif %}'),
      fc.constantFrom('+{% endfor %}', '+{% else %}none{% endfor %}'),
    ),
  ),
}));

test('a compiled template prints, reads and fails as Liquid does', () => {
  const options = { outputEscape: (shown) => `[${JSON.stringify(shown)}]` };
  const [oracle, ours] = [new Liquid(options), new Liquid(options)];
  Object.assign(ours.renderer, { renderTemplates: runNodes });
  const outcome = (liquid: Liquid, text: string) => {
    const reads = new Set<string>();
    const viewOf = (fields: object) =>
      new View(['title'], (key) => (reads.add(key), Object.hasOwn(fields, key) ? fields[key] : undefined));
    const globals = viewOf({
      a: 'a',
      n: 2,
      list: [1, 2, { k: 3 }],
      map: { k: false, text: 't', call: () => 'called' },
      html: Object.assign(new Html('<b>'), { mark: 1 }),
      view: viewOf({ title: 'T', list: ['a'], next: 1 }),
    });
    try {
      return [liquid.renderSync(liquid.parse(text), contextFor(liquid, {}, new Budget(), globals)), [...reads]];
    } catch (thrown) {
      return (thrown as Error).message.replace(/, col:.*/, '');
    }
  };
  fc.assert(
    fc.property(template, (text) => void expect(outcome(ours, text)).toEqual(outcome(oracle, text))),
    { seed: 1, numRuns: 1500 },
  );
});

test.each(['==', '!=', 'contains'])('the short cuts of %s agree with Liquid', (name) => {
  const [view, other] = [new View(['title'], () => 'a'), new View(['title'], () => 'a')];
  const equalToAll = Object.assign(new View(['title'], () => 'a'), { equals: () => true });
  for (const key of ['gt', 'geq', 'lt', 'leq']) Object.defineProperty(equalToAll, key, { value: () => false });
  const values = [view, other, equalToAll, 'a', 'ab', '', 1, undefined, null, new Html('ab'), new Link('a'), [view]];
  const table = (operate) => values.map((left) => values.map((right) => toValueSync(operate(left, right))));
  expect(table(OPERATORS[name])).toEqual(table(defaultOperators[name]));
});
