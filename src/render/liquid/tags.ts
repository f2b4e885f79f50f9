import {
  CaptureTag,
  type Context,
  EchoTag,
  type Emitter,
  type Hash,
  IncludeTag,
  LayoutTag,
  type Liquid,
  RenderTag,
  type Tag,
  type Template as Node,
  toValueSync,
  type Value,
} from 'liquidjs';
import { fail } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { captured, printFor } from './html.js';
import type { Current } from './rendering.js';
import { runNodes } from './run-nodes.js';
import { SharedPartials } from './shared-partials.js';

type NestingTag = new (
  ...parts: ConstructorParameters<typeof RenderTag>
) => Tag & { render(context: Context, emitter: Emitter): unknown };

/** What Liquid keeps of a `render` tag, and declares private. */
interface RenderParts {
  file: unknown;
  currentFile?: string;
  hash: Hash;
  with?: object;
  forBinding?: object;
}

export function tooDeep(): never {
  fail('limit', `templates are nested more than ${LIMITS.templateDepth} deep`, {
    hint: 'A partial or a layout probably uses itself, with nothing to stop it.',
  });
}

/** Liquid would take Jekyll's bare file name for a variable, and drop what follows an equals sign. */
function refuseJekyllSyntax(tag: string, written: string): void {
  const unquoted = written.replace(/"[^"]*"|'[^']*'/g, '""');
  if (!/^\s*[\w/-]+\.(html|liquid|md|svg)\b|\w\s*=(?!=)/.test(unquoted)) return;
  fail('template', `this "${tag}" is in Jekyll's syntax`, {
    hint: `Quote the name and use colons: {% ${tag} 'card', title: 'Text' %}. The partial then reads "title".`,
  });
}

/** `render` with a name in quotes and named arguments, the form whose result pages can share. */
function sharingRenderTag(current: Current): NestingTag {
  const shared = new SharedPartials();
  return class extends RenderTag {
    override *render(context: Context, emitter: Emitter): Generator<unknown, void, never> {
      const { file, currentFile, hash, with: bound, forBinding } = this as unknown as RenderParts;
      if (typeof file !== 'string' || file === '' || bound || forBinding) return yield* super.render(context, emitter);
      const args: object = yield hash.render(context);
      const nodes: Node[] = yield this.liquid._parsePartialFile(file, true, currentFile);
      const run = () => {
        const inner = context.spawn();
        Object.assign(inner.bottom(), args);
        return runNodes(nodes, inner);
      };
      emitter.write(shared.run(current.rendering, nodes, args, run));
    }
  };
}

/** Replaces the tags that must know about escaping, or that could recurse without end. */
export function registerTags(liquid: Liquid, current: Current): void {
  let depth = 0;
  function nested(steps: unknown): void {
    try {
      if (++depth > LIMITS.templateDepth) tooDeep();
      toValueSync(steps);
    } finally {
      depth--;
    }
  }

  const nesting: Record<string, NestingTag> = {
    render: sharingRenderTag(current),
    include: IncludeTag,
    layout: LayoutTag,
  };
  for (const [name, Base] of Object.entries(nesting)) {
    liquid.registerTag(
      name,
      class extends Base {
        constructor(...parts: ConstructorParameters<typeof RenderTag>) {
          super(...parts);
          refuseJekyllSyntax(name, parts[0].args);
        }

        override render(context: Context, emitter: Emitter): void {
          nested(super.render(context, emitter));
        }
      },
    );
  }

  liquid.registerTag(
    'capture',
    class extends CaptureTag {
      override *render(context: Context): Generator<unknown, void, string> {
        yield* super.render(context);
        const scope = context.bottom() as Record<string, unknown>;
        scope[this.variable] = captured(scope[this.variable] as string, current.rendering.escaping);
      }
    },
  );

  liquid.registerTag(
    'echo',
    class extends EchoTag {
      override *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
        const { value } = this as unknown as { value?: Value };
        if (value) emitter.write(printFor(current.rendering, yield value.value(context, false)));
      }
    },
  );
}
