import {
  CaptureTag,
  type Context,
  EchoTag,
  type Emitter,
  IncludeTag,
  LayoutTag,
  type Liquid,
  RenderTag,
  type Value,
} from 'liquidjs';
import { fail } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../../limits.js';
import { Finished, print } from './html.js';
import type { Stage } from './stage.js';

type Steps = Generator<unknown, void, never>;

export function tooDeep(): never {
  fail('limit', `templates are nested more than ${LIMITS.templateDepth} deep`, {
    hint: 'A partial or a layout probably uses itself, with nothing to stop it.',
  });
}

/** Replaces the tags that must know about escaping, or that could recurse without end. */
export function registerTags(liquid: Liquid, stage: Stage): void {
  let depth = 0;
  function* nested(steps: Steps): Steps {
    try {
      if (++depth > LIMITS.templateDepth) tooDeep();
      yield* steps;
    } finally {
      depth--;
    }
  }

  const nesting = { render: RenderTag, include: IncludeTag, layout: LayoutTag } as unknown as Record<
    string,
    typeof RenderTag
  >;
  for (const [name, Base] of Object.entries(nesting)) {
    liquid.registerTag(
      name,
      class extends Base {
        override render(context: Context, emitter: Emitter): Steps {
          return nested(super.render(context, emitter));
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
        scope[this.variable] = new Finished(scope[this.variable] as string);
      }
    },
  );

  liquid.registerTag(
    'echo',
    class extends EchoTag {
      override *render(context: Context, emitter: Emitter): Generator<unknown, void, unknown> {
        const { value } = this as unknown as { value?: Value };
        if (value) emitter.write(print(yield value.value(context, false), stage.scene.escaping));
      }
    },
  );
}
