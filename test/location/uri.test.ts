import { describe, expect, test } from 'vitest';
import { joinUrl, Uri } from '../../src/location/index.js';
import { codeOf } from './error-code.js';

describe('parsing', () => {
  test('parts are kept as written', () => {
    const { scheme, user, host, port, path, query, fragment } = Uri.parse('HTTP://ann:x@[::1]:80/a b/é%?q=%20#f#');
    expect([scheme, user, host, port]).toEqual(['HTTP', 'ann:x', '[::1]', 80]);
    expect([path, query, fragment]).toEqual(['/a b/é%', 'q=%20', 'f#']);
  });

  test('an absent part differs from an empty one', () => {
    expect(Uri.parse('a')).toMatchObject({ scheme: undefined, host: undefined, query: undefined, fragment: undefined });
    expect(Uri.parse('file:///?#')).toMatchObject({ host: '', query: '', fragment: '' });
  });

  test('blanks are dropped where a browser drops them', () => {
    expect(Uri.parse(' java\nscript:x\t').scheme).toBe('javascript');
  });

  test.each(['http://h:port/', 'http://h:65536/', 'http://[::1/', '//a:b:c'])('%s is refused', (text) => {
    expect(codeOf(() => Uri.parse(text))).toBe('invalid-uri');
    expect(Uri.from(text)).toBeUndefined();
  });

  test('lazy parsing waits until a part is read', () => {
    const uri = Uri.parse('http://h:port/', { lazy: true });
    expect(String(uri)).toBe('http://h:port/');
    expect(codeOf(() => uri.host)).toBe('invalid-uri');
  });

  test('methods keep the subclass and the base', () => {
    class Link extends Uri {}
    const link = Link.parse('b', { base: 'http://h/a/' }).absolute();
    const derived = [link.relative(), link.hostless(), link.canonical(), link.toAscii(), link.toIri(), link.with({})];
    for (const uri of derived) expect([uri.constructor, String(uri.base)]).toEqual([Link, 'http://h/a/']);
  });
});

describe('resolution', () => {
  test.each([
    ['/docs/b/', '/docs/a/', '../b/'],
    ['/docs/a/', '/docs/a/', './'],
    ['/docs/a', '/docs/a/', '../a'],
    ['/a/#f', '/a/', '#f'],
    ['/a/#f', '/a/?q', './#f'],
    ['/a/b:c', '/a/', './b:c'],
    ['/a//b', '/a/', './/b'],
    ['http://h/a', '/docs/', 'http://h/a'],
    ['mailto:a@h', 'mailto:b@h', 'mailto:a@h'],
  ])('%s from %s is %s', (target, base, reference) => {
    expect(String(Uri.parse(target).relative(base))).toBe(reference);
    expect(String(Uri.parse(reference).absolute(base))).toBe(target);
  });

  test('origins are compared in canonical form', () => {
    expect(String(Uri.parse('http://BÜCHER.example:80/a').relative('http://xn--bcher-kva.example/b'))).toBe('a');
  });

  test('a missing or rootless base is refused', () => {
    expect(codeOf(() => Uri.parse('a').absolute())).toBe('invalid-base');
    expect(codeOf(() => Uri.parse('/a').relative('docs/'))).toBe('invalid-base');
  });

  test('a path never turns into a host', () => {
    expect(String(Uri.parse('http://h//other.example/').hostless())).toBe('/.//other.example/');
    expect(String(Uri.parse('..//other.example').absolute('/a/'))).toBe('/.//other.example');
  });
});

describe('forms', () => {
  test.each([
    ['HTTP://Example.ORG:80', 'http://example.org/'],
    ['https://h:0443/%7ea/./b/../%c3%a9?%2f', 'https://h/~a/%C3%A9?%2F'],
    ['../a', '../a'],
    ['/%%341', '/%2541'],
  ])('the canonical form of %s is %s', (text, canonical) => {
    expect(String(Uri.parse(text).canonical())).toBe(canonical);
  });

  test.each([
    ['http://bücher.example/thèse?ü#ö', 'http://xn--bcher-kva.example/th%C3%A8se?%C3%BC#%C3%B6'],
    ['http://例え.テスト/😀', 'http://xn--r8jz45g.xn--zckzah/%F0%9F%98%80'],
    ['/a%20b%2F%FF%E2%80%AE', '/a%20b%2F%FF%E2%80%AE'],
  ])('%s and %s convert both ways', (iri, ascii) => {
    expect(String(Uri.parse(iri).toAscii())).toBe(ascii);
    expect(String(Uri.parse(ascii).toIri())).toBe(iri);
    expect(Uri.parse(iri).equals(ascii)).toBe(true);
  });

  test('toAscii escapes what a URI cannot hold', () => {
    expect(String(Uri.parse('//[::1]/50% "a"[\\]%41\ud800#a#').toAscii())).toBe(
      '//[::1]/50%25%20%22a%22%5B%5C%5D%41%EF%BF%BD#a%23',
    );
  });

  test('equals tells different resources apart', () => {
    expect(['/a%2Fb', '/A/b', '/a/b/', '/a/b?', 'http://['].filter((text) => Uri.parse('/a/b').equals(text))).toEqual(
      [],
    );
  });

  test('with replaces, removes and contains parts', () => {
    const uri = Uri.parse('http://h/a?q#f');
    expect(String(uri.with({ query: undefined }))).toBe('http://h/a#f');
    expect(String(uri.with({ path: 'b?', query: '#', fragment: undefined }))).toBe('http://h/b%3F?%23');
  });

  test('decode leaves bad escapes as written', () => {
    expect(Uri.decode('50% %C3%A9%FF%41%C3%ED%A0%80+')).toBe('50% é%FFA%C3%ED%A0%80+');
  });
});

describe('joinUrl', () => {
  test.each([
    [['https://h//', '//a/', '/b'], 'https://h/a/b'],
    [['https://h/a', 'b/'], 'https://h/a/b/'],
    [['https://h/a', ''], 'https://h/a/'],
    [['https://h/a//', '/'], 'https://h/a/'],
    [['/', '', '/', 'a%20b?x=/'], '/a%20b?x=/'],
    [['/', '//other.example'], '/other.example'],
    [['file:///', 'a'], 'file:///a'],
    [['/a'], '/a'],
  ])('%j is %s', ([base, ...parts], url) => {
    expect(joinUrl(base!, ...parts)).toBe(url);
  });

  test('nothing can follow a query', () => {
    expect(codeOf(() => joinUrl('/a?x', 'b'))).toBe('invalid-base');
  });
});
