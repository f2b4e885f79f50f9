import { fail } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/nearest.js';
import { messageOf } from '../diagnostics/thrown.js';

const METHODS =
  `before after blockquote break code definition delete emphasis footnoteDefinition footnoteReference heading
  html image imageReference inlineCode link linkReference list listItem paragraph strong table tableCell tableRow text
  thematicBreak custom`.split(/\s+/);

const READ_ONLY = 'Nodes are read-only. Return a new one, or use context.setField.';
const SHAPE = 'A visitor has a method for each node type, such as { heading(node, context) {} }.';

/**
 * Checks a plugin's `markdown`, and wraps it so that its faults name it. The Markdown library would pass over a
 * misspelt method or a remark plugin in silence.
 */
export function guardVisitors(plugin: string, given: unknown, isFromFactory = false): object[] {
  if (!given) return [];
  if (Array.isArray(given)) return given.flatMap((entry) => guardVisitors(plugin, entry, isFromFactory));
  if (typeof given === 'function' && !isFromFactory) {
    return [
      (page: unknown) =>
        guardVisitors(
          plugin,
          call(plugin, 'markdown', () => given(page)),
          true,
        ),
    ];
  }
  if (typeof given !== 'object') {
    fail('plugin', `the "markdown" of the plugin "${plugin}" is not a visitor`, {
      hint: `${SHAPE} Plugins for remark and markdown-it do not fit.`,
    });
  }
  const visitor = given as Record<string, unknown>;
  const methods = METHODS.filter((name) => typeof visitor[name] === 'function');
  const strays = Object.keys(visitor).filter((key) => typeof visitor[key] === 'function' && !methods.includes(key));
  if (strays.length > 0 || methods.length === 0) {
    const what = strays[0] ? `"${strays[0]}", which is no type of Markdown node` : 'no type of Markdown node';
    fail('plugin', `the plugin "${plugin}" visits ${what}`, {
      hint: (strays[0] && didYouMean(strays[0], METHODS)) || SHAPE,
    });
  }
  const guarded = methods.map((name) => [name, guardMethod(plugin, name, (visitor[name] as Method).bind(visitor))]);
  return [{ name: plugin, options: visitor.options, ...Object.fromEntries(guarded) }];
}

type Method = (node: Record<string, unknown>, context: unknown) => unknown;

const FIELDS = ['type', 'value', 'url', 'title', 'alt', 'depth', 'lang', 'meta', 'ordered', 'start', 'checked'];

/** Assigning to a node, as remark's plugins do, would change a copy and have no effect. */
function guardMethod(plugin: string, name: string, method: Method): Method {
  return (node, context) => {
    const before = FIELDS.map((field) => node[field]);
    const result = call(plugin, name, () => method(node, context));
    const assigned = FIELDS.find((field, at) => node[field] !== before[at]);
    if (assigned) fail('plugin', `the plugin "${plugin}" assigned to a node's "${assigned}"`, { hint: READ_ONLY });
    return result;
  };
}

function call(plugin: string, method: string, work: () => unknown): unknown {
  let result: unknown;
  try {
    result = work();
  } catch (thrown) {
    const isFrozen = thrown instanceof TypeError && /read.only|only a getter|not extensible/.test(thrown.message);
    fail('plugin', `the plugin "${plugin}" failed: ${messageOf(thrown)}`, {
      hint: isFrozen ? READ_ONLY : `Its "${method}" threw.`,
    });
  }
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  fail('plugin', `the plugin "${plugin}" returned a promise from "${method}"`, {
    hint: 'Markdown plugins must be synchronous.',
  });
}
