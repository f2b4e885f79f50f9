import {
  AssignTag,
  type Context,
  type Emitter,
  IfTag,
  isFalsy,
  ForTag,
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
import { budgetOf } from './budget.js';
import { compileValue, isTrue, type Run } from './expressions.js';
import { stringOf } from './html.js';
import { compileLoop } from './loops.js';

class Collector implements Emitter {
  buffer = '';

  write(value: unknown): void {
    this.buffer += typeof value === 'string' ? value : stringOf(value);
  }
}

/** A tag of ours may offer its own closure. */
interface Compiling {
  compile?(): Run | undefined;
}

interface Branches {
  branches: { value: Value; templates: Node[]; test?: typeof isFalsy }[];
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
    const compiled = branches.map(({ value, templates, test }) => ({
      evaluate: compileValue(value),
      body: compileNodes(templates),
      wanted: test !== isFalsy,
    }));
    const otherwise = compileNodes(elseTemplates);
    return (context, emitter) => {
      for (const { evaluate, wanted, body } of compiled) {
        if (isTrue(evaluate(context), context) === wanted) return body(context, emitter);
      }
      return otherwise(context, emitter);
    };
  }
  if (node.constructor === LiquidTag) return compileNodes((node as LiquidTag).templates);
  const own: Run = (context, emitter) => toValueSync(node.render(context, emitter));
  if (node.constructor === ForTag) return compileLoop(node as ForTag, compileNodes, own);
  return (node as Compiling).compile?.() ?? own;
}

/** A list of nodes as one closure, which is made when it first runs. */
function compileNodes(nodes: readonly Node[]): Run {
  let steps: (string | Run)[] | undefined;
  const cost = 1 + nodes.filter(({ token }) => !TypeGuards.isHTMLToken(token)).length;
  return (context, emitter) => {
    steps ??= nodes.map((node) =>
      TypeGuards.isHTMLToken(node.token) ? (node as Node & { str: string }).str : compileNode(node),
    );
    budgetOf(context).spend(cost);
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at]!;
      if (typeof step === 'string') {
        emitter.write(step);
        continue;
      }
      try {
        const text = step(context, emitter);
        if (text) emitter.write(text);
      } catch (thrown) {
        throw LiquidError.is(thrown) ? thrown : new RenderError(thrown as Error, nodes[at]!);
      }
      if (context.breakCalled || context.continueCalled) break;
    }
  };
}

const compiled = new WeakMap<readonly Node[], Run>();

/** Stands in for Liquid's own loop. */
export function runNodes(nodes: readonly Node[], context: Context, emitter: Emitter = new Collector()): string {
  let run = compiled.get(nodes);
  if (!run) compiled.set(nodes, (run = compileNodes(nodes)));
  run(context, emitter);
  return emitter.buffer;
}
