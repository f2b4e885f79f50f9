import {
  type Context,
  type Emitter,
  LiquidError,
  Output,
  RenderError,
  type Template as Node,
  toValueSync,
  TypeGuards,
} from 'liquidjs';
import { stringOf } from './html.js';

class Collector implements Emitter {
  buffer = '';

  write(value: unknown): void {
    this.buffer += typeof value === 'string' ? value : stringOf(value);
  }
}

/** Stands in for Liquid's own loop, which starts two generators for each piece of text in case one has to wait. */
export function runNodes(nodes: readonly Node[], context: Context, emitter: Emitter = new Collector()): string {
  context.renderLimit.check();
  for (const node of nodes) {
    if (TypeGuards.isHTMLToken(node.token)) {
      emitter.write((node as Node & { str: string }).str);
      continue;
    }
    context.renderLimit.check();
    try {
      const text = toValueSync(node instanceof Output ? node.value.value(context) : node.render(context, emitter));
      if (text) emitter.write(text);
    } catch (thrown) {
      throw LiquidError.is(thrown) ? thrown : new RenderError(thrown as Error, node);
    }
    if (context.breakCalled || context.continueCalled) break;
  }
  return emitter.buffer;
}
