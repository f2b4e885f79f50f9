import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DatabaseUri, joinUrl, Location, pathname, unix, Uri, vms, win32 } from '../../src/location/index.js';
import { codeOf } from './error-code.js';

fc.configureGlobal({ seed: 3986, numRuns: 400 });

const textOf = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

const NAME_PIECES = [...'abB-._ %#?\\/é😀^[];,:\0', '..', '%2e', '%2F', 'CON', '000000', '.dir', '\ud800'];
const URI_PIECES = [...'a1/:@?#[]%.&;= é\n\ud800', '//', '..', '%2e', '%C3', 'xn--', 'http:', 'db:', 'pg:', 'pg://'];
const name = fc.oneof(textOf(NAME_PIECES, 3), textOf(['a', 'b', '/', '.'], 4));

describe.each([
  { spec: unix, path: '/var/www' },
  { spec: unix, path: '/' },
  { spec: unix, path: '.' },
  { spec: win32, path: 'C:\\' },
  { spec: win32, path: '\\\\server\\share\\site' },
  { spec: win32, path: 'public' },
  { spec: vms, path: 'WEB:[site]' },
  { spec: vms, path: 'WEB:[000000]' },
  { spec: vms, path: '[.site]' },
])('$spec.name at $path', ({ spec, path }) => {
  const step = fc.tuple(fc.constantFrom('catdir', 'catfile', 'parent'), fc.array(name, { maxLength: 2 }));
  const url = fc.constantFrom('/', '/my%20sub', 'https://example.org/sub/');

  test('path and URL stay in step under any chain', () => {
    fc.assert(
      fc.property(url, fc.array(step, { maxLength: 6 }), (baseUrl, steps) => {
        const base = new Location(path, baseUrl, { spec });
        let here = base;
        for (const [method, names] of steps) {
          const code = codeOf(() => (here = method === 'parent' ? (here.parent() ?? here) : here[method](...names)));
          expect([undefined, 'invalid-name', 'outside-base']).toContain(code);
          expect(here.uri.slice(base.uri.length).split('/').filter(Boolean).map(decodeURIComponent)).toEqual(
            here.segments,
          );
          expect(base.fromPath(here.path)).toEqual(here);
          expect(base.fromUri(here.uri)).toEqual(here);
          expect([base.contains(here), here.contains(here)]).toEqual([true, true]);
        }
      }),
    );
  });

  test('no URL maps to a path outside the base', () => {
    const base = new Location(path, '/sub', { spec });
    fc.assert(
      fc.property(textOf([...NAME_PIECES, '/', '%5c', '%00'], 8), (rest) => {
        const found = base.fromUri(`/sub/${rest}`);
        if (found) expect(base.fromPath(found.path)).toEqual(found);
      }),
    );
  });
});

describe('split, then join, gives back the path', () => {
  test.each([
    { spec: unix, paths: textOf([...'ab./ \\', '..'], 10) },
    { spec: win32, paths: textOf([...'ab./\\', '..', 'C:', '\\\\s\\h'], 10) },
    {
      spec: vms,
      paths: fc.array(textOf(['a', 'b', '-', '^.', '^]'], 3)).map((names) => vms.catfile('V:[x]', ...names)),
    },
  ])('on $spec.name', ({ spec, paths }) => {
    fc.assert(
      fc.property(paths, (path) => {
        expect(spec.catpath(...spec.splitpath(path))).toBe(path);
        expect(spec.canonpath(spec.canonpath(path))).toBe(spec.canonpath(path));
      }),
    );
  });

  test('for a pathname', () => {
    fc.assert(
      fc.property(textOf([...'ab./', '..'], 10), textOf(['a', '.b'], 3), (folder, file) => {
        const path = pathname.canonical(`${folder}x${file}`);
        const [dir, stem, type] = pathname.split(path);
        expect(pathname.make({ dir, name: stem, type })).toBe(path);
      }),
    );
  });
});

test('relative, then absolute, gives back the URL', () => {
  const url = (segments: string[]) =>
    fc
      .tuple(
        fc.array(fc.constantFrom(...segments), { maxLength: 4 }),
        fc.constantFrom('', '?', '?q/..'),
        fc.constantFrom('', '#', '#f'),
      )
      .map(([path, query, fragment]) => `/a/${path.join('/')}${query}${fragment}`);
  const segments = ['a', 'ab', '', 'c:d', 'é', '..a'];
  const origins = fc.constantFrom(['', ''], ['http://h', 'http://h'], ['http://h', 'https://h'], ['http://h', '']);
  fc.assert(
    fc.property(origins, url(segments), url([...segments, '.', '..']), ([to, from], target, base) => {
      expect(String(Uri.parse(String(Uri.parse(to + target).relative(from + base))).absolute(from + base))).toBe(
        to + target,
      );
    }),
    { numRuns: 3000 },
  );
});

test('any text can be a part of a database URI', () => {
  const part = fc.option(
    fc.string({ unit: 'binary', maxLength: 4 }).chain((text) => fc.constantFrom(text, `/${text}@:?#`)),
    {
      nil: undefined,
    },
  );
  const text = fc.string({ minLength: 1 });
  const queryParams = fc.array(fc.tuple(text, fc.string()), { maxLength: 2 });
  fc.assert(
    fc.property(
      fc.record({ user: text, password: part, host: text, dbname: part, fragment: part, queryParams }),
      (parts) => {
        expect(DatabaseUri.parse(String(DatabaseUri.parse('pg:').with(parts)))).toMatchObject({ ...parts });
      },
    ),
  );
});

describe('the parsers', () => {
  const site = new Location('/srv', 'http://h/', { spec: unix });

  function exercise(text: string): void {
    const uriCode = codeOf(() => {
      const uri = Uri.parse(text);
      uri.absolute('http://h/a/').relative('http://h/b/c').hostless().toIri();
      expect(/[^!-~]/.test(String(uri.toAscii()))).toBe(false);
      expect(uri.equals(uri)).toBe(true);
    });
    const databaseCode = codeOf(() => DatabaseUri.parse(text).canonical().redacted());
    expect([undefined, 'invalid-uri']).toContain(uriCode);
    expect([undefined, 'invalid-database-uri']).toContain(databaseCode);
    expect(Uri.decode(text).length).toBeLessThanOrEqual(text.length);
    expect([undefined, 'invalid-base']).toContain(codeOf(() => joinUrl(text, text)));
    expect(codeOf(() => site.fromUri(text))).toBeUndefined();
  }

  test('throw only their own error', () => {
    fc.assert(fc.property(fc.oneof(textOf(URI_PIECES, 12), fc.string({ unit: 'binary' })), exercise), {
      numRuns: 3000,
    });
  });

  // At this length a quadratic parser makes some 10^10 steps, and runs into the test's time limit.
  describe.each(['', 'pg://', 'pg://h/', 'pg://h?'])('after %j', (start) => {
    test.each([...'a/:@[%&; é', '../', 'a/', '%C3', 'xn--.'])('finish on a long run of %j', (piece) => {
      exercise(`${start}${piece.repeat(120_000 / piece.length)}x`);
    });
  });
});
