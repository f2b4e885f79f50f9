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
import { compileHash, compileValue, type Run } from './expressions.js';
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

/** Replaces the tags that must know about escaping, or that could recurse without end. */
export function registerTags(liquid: Liquid, current: Current): void {
  const shared = new SharedPartials();
  let depth = 0;
  const nested =
    (run: Run): Run =>
    (context, emitter) => {
      try {
        if (++depth > LIMITS.templateDepth) tooDeep();
        return void run(context, emitter);
      } finally {
        depth--;
      }
    };

  /** `render` with a name in quotes and named arguments, the form whose result pages can share. */
  function plainRender({ file, currentFile, hash, with: bound, forBinding }: RenderParts): Run | undefined {
    if (typeof file !== 'string' || file === '' || bound || forBinding) return undefined;
    const argumentsOf = compileHash(hash);
    return (context, emitter) => {
      const inner = context.spawn();
      const args = argumentsOf(context, inner.bottom() as Record<string, unknown>);
      const nodes = liquid._parsePartialFile(file, true, currentFile) as unknown as Node[];
      emitter.write(shared.run(current.rendering, nodes, args, () => runNodes(nodes, inner)));
    };
  }

  const nesting: Record<string, NestingTag> = { render: RenderTag, include: IncludeTag, layout: LayoutTag };
  for (const [name, Base] of Object.entries(nesting)) {
    liquid.registerTag(
      name,
      class extends Base {
        constructor(...parts: ConstructorParameters<typeof RenderTag>) {
          super(...parts);
          refuseJekyllSyntax(name, parts[0].args);
        }

        compile(): Run {
          const plain = name === 'render' ? plainRender(this as unknown as RenderParts) : undefined;
          return nested(plain ?? ((context, emitter) => toValueSync(this.render(context, emitter))));
        }
      },
    );
  }

  liquid.registerTag(
    'capture',
    class extends CaptureTag {
      compile(): Run {
        return (context) => {
          const text = captured(runNodes(this.templates, context), current.rendering.escaping);
          (context.bottom() as Record<string, unknown>)[this.variable] = text;
        };
      }
    },
  );

  liquid.registerTag(
    'echo',
    class extends EchoTag {
      compile(): Run {
        const { value } = this as unknown as { value?: Value };
        const evaluate = value && compileValue(value);
        return (context) => evaluate && printFor(current.rendering, evaluate(context));
      }
    },
  );
}
