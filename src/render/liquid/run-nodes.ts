import {
  AssignTag,
  type Context,
  type Emitter,
  IfTag,
  isTruthy,
  LiquidError,
  LiquidTag,
  Output,
  RenderError,
  type Template as Node,
  toValueSync,
  TypeGuards,
  UnlessTag,
  type Value,
} from 'liquidjs';
import { compileValue } from './expressions.js';
import { stringOf } from './html.js';

class Collector implements Emitter {
  buffer = '';

  write(value: unknown): void {
    this.buffer += typeof value === 'string' ? value : stringOf(value);
  }
}

/** Runs one tag or output. What it returns is printed. */
type Run = (context: Context, emitter: Emitter) => unknown;

interface Branches {
  branches: { value: Value; templates: Node[]; test?: typeof isTruthy }[];
  elseTemplates?: Node[];
}

/** The commonest tags do without Liquid's generators. Any other is Liquid's own, and comes back here for its body. */
function compileNode(node: Node): Run {
  if (node instanceof Output) return compileValue(node.value);
  if (node.constructor === AssignTag) {
    const { key, value } = node as unknown as { key: string; value: Value };
    const evaluate = compileValue(value);
    return (context) => void ((context.bottom() as Record<string, unknown>)[key] = evaluate(context));
  }
  if (node.constructor === IfTag || node.constructor === UnlessTag) {
    const { branches, elseTemplates = [] } = node as unknown as Branches;
    const compiled = branches.map(({ value, templates, test = isTruthy }) => ({
      evaluate: compileValue(value),
      templates,
      test,
    }));
    return (context, emitter) => {
      for (const { evaluate, test, templates } of compiled) {
        if (test(evaluate(context), context)) return void runNodes(templates, context, emitter);
      }
      return void runNodes(elseTemplates, context, emitter);
    };
  }
  if (node.constructor === LiquidTag) {
    return (context, emitter) => void runNodes((node as LiquidTag).templates, context, emitter);
  }
  return (context, emitter) => toValueSync(node.render(context, emitter));
}

/** A text, or a node with its closure. */
type Step = string | { node: Node; run: Run };

const compiled = new WeakMap<readonly Node[], Step[]>();

/** Stands in for Liquid's own loop. Each list of nodes is compiled when it first runs. */
export function runNodes(nodes: readonly Node[], context: Context, emitter: Emitter = new Collector()): string {
  let steps = compiled.get(nodes);
  if (!steps) {
    steps = nodes.map((node) =>
      TypeGuards.isHTMLToken(node.token) ? (node as Node & { str: string }).str : { node, run: compileNode(node) },
    );
    compiled.set(nodes, steps);
  }
  context.renderLimit.check();
  for (const step of steps) {
    if (typeof step === 'string') {
      emitter.write(step);
      continue;
    }
    context.renderLimit.check();
    try {
      const text = step.run(context, emitter);
      if (text) emitter.write(text);
    } catch (thrown) {
      throw LiquidError.is(thrown) ? thrown : new RenderError(thrown as Error, step.node);
    }
    if (context.breakCalled || context.continueCalled) break;
  }
  return emitter.buffer;
}
