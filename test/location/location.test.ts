import { describe, expect, test } from 'vitest';
import { Location, unix, Uri, vms, win32 } from '../../src/location/index.js';
import { codeOf } from './error-code.js';

const site = new Location('/var/www', 'https://example.org/sub', { spec: unix });
const windows = new Location('c:/site', '/', { spec: win32 });

describe('the base', () => {
  test.each([
    ['HTTPS://Example.ORG:443/a/../b', 'https://example.org/b'],
    ['https://bücher.example/my docs/', 'https://xn--bcher-kva.example/my%20docs/'],
    ['//cdn.example', '//cdn.example/'],
    ['file:///srv', 'file:///srv'],
  ])('%s is held as %s', (url, uri) => {
    expect(new Location('out', url).uri).toBe(uri);
  });

  test.each([
    ['out', '/a?x=1', 'invalid-base'],
    ['out', '/a#top', 'invalid-base'],
    ['out', 'example.org', 'invalid-base'],
    ['out', 'http://h:port/', 'invalid-uri'],
    ['', '/', 'invalid-path'],
    ['a\0', '/', 'invalid-path'],
    [undefined, '/', 'invalid-argument'],
  ])('%j at %j is refused', (path, url, code) => {
    expect(codeOf(() => new Location(path as string, url))).toBe(code);
    expect(Location.from(path, url)).toBeUndefined();
  });

  test('from takes a location, a pair, JSON or two arguments', () => {
    const out = new Location('out', '/');
    expect(Location.from(out)).toBe(out);
    for (const copy of [
      Location.from(['out', '/']),
      Location.from(out.toJSON()),
      Location.from('out', Uri.parse('/')),
    ]) {
      expect(out.equals(copy)).toBe(true);
    }
    expect([null, 3, [], ['out'], {}].map((source) => Location.from(source))).toEqual(Array(5).fill(undefined));
  });
});

describe('catdir and catfile', () => {
  test.each([
    ['50%', '50%25'],
    ['a%20b', 'a%2520b'],
    ['issue #4?', 'issue%20%234%3F'],
    ['thèse', 'th%C3%A8se'],
    ["it's (a), b", 'it%27s%20%28a%29%2C%20b'],
    ['a\\b', 'a%5Cb'],
    ['c++&@~', 'c++&@~'],
  ])('%s is encoded once', (name, segment) => {
    expect(site.catfile(name).toJSON()).toEqual({ path: `/var/www/${name}`, uri: `${site}/${segment}` });
    expect(Uri.encode(name)).toBe(segment);
  });

  test('a lone surrogate becomes U+FFFD on both sides', () => {
    expect(site.catfile('\ud800').toJSON()).toEqual({ path: '/var/www/\ufffd', uri: `${site}/%EF%BF%BD` });
  });

  test('no names give the same place', () => {
    expect([site.catdir(), site.catdir(''), site.catdir('', '.'), site.catdir('a', '..')]).toEqual(Array(4).fill(site));
  });

  test('.. moves both sides, as far as the base', () => {
    expect(site.catdir('a/b').catfile('../c').segments).toEqual(['a', 'c']);
    expect(codeOf(() => site.catdir('a').catfile('../../www/x'))).toBe('outside-base');
    expect(codeOf(() => windows.catfile('..\\x'))).toBe('outside-base');
    expect(site.catdir('a').parent()).toEqual(site);
    expect(site.parent()).toBeUndefined();
  });

  test('NUL is refused', () => {
    expect(codeOf(() => site.catfile('a\0b'))).toBe('invalid-name');
  });

  test('win32 has backslashes in the path and never in the URL', () => {
    expect(windows.catfile('a\\b', 'c/d.html').toJSON()).toEqual({
      path: 'C:\\site\\a\\b\\c\\d.html',
      uri: '/a/b/c/d.html',
    });
  });

  test.each(['CON', 'nul.txt', 'com1', 'a:b', 'why?', 'a.', 'a ', 'x/aux/y'])('win32 forbids %j', (name) => {
    expect(codeOf(() => windows.catfile(name))).toBe('invalid-name');
  });

  test('vms escapes names, and marks a folder in the URL', () => {
    const folder = new Location('WEB:[site]', '/', { spec: vms }).catdir('v1.2');
    expect(folder.toJSON()).toEqual({ path: 'WEB:[site.v1^.2]', uri: '/v1.2/' });
    expect(folder.catfile('my a.tar.gz').path).toBe('WEB:[site.v1^.2]my^_a^.tar.gz');
  });

  test('a location cannot be changed', () => {
    expect(() => Object.assign(site, { path: '/etc' })).toThrow(TypeError);
    expect(Object.isFrozen(site.catdir('a').segments)).toBe(true);
  });
});

describe('mapping back', () => {
  test.each([
    'https://example.org/sub/a/th%C3%A8se',
    'HTTPS://EXAMPLE.org:443/%73ub/a/th%c3%a8se/',
    '/sub/x/../a/thèse?q=1#top',
    'a/thèse',
  ])('fromUri finds %s', (url) => {
    expect(site.fromUri(url)).toEqual(site.catfile('a/thèse'));
  });

  test.each([
    '/subway',
    '/',
    '/sub/../x',
    '/sub/%2e%2e/x',
    '/sub/a/.%2E/b',
    '/sub/a%2fb',
    '/sub%2fa',
    '/sub/a%00',
    '/sub/%ff',
    '/sub//a',
    'http://example.org/sub/a',
    'https://example.org:8443/sub/a',
    '//other.example/sub/a',
    'http://[',
    'mailto:a@example.org',
  ])('fromUri gives nothing for %s', (url) => {
    expect(site.fromUri(url)).toBeUndefined();
  });

  test.each(['/a%5C..%5C..%5Cb', '/a\\b', '/CON', '/a::$DATA'])('on win32, fromUri gives nothing for %s', (url) => {
    expect(windows.fromUri(url)).toBeUndefined();
  });

  test.each(['/var/www2', '/var', '/var/www/../etc', '/var/www/a/../../x'])('%s is outside', (path) => {
    expect(site.fromPath(path)).toBeUndefined();
    expect(site.contains(path)).toBe(false);
  });

  test('a name that starts with two dots is inside', () => {
    expect(site.fromPath('/var/www/..a')?.uri).toBe(`${site}/..a`);
  });

  test('win32 ignores the case of the base, and tells drives apart', () => {
    expect(windows.fromPath('c:/SITE/A.html')?.uri).toBe('/A.html');
    expect(windows.fromPath('D:\\site\\A.html')).toBeUndefined();
  });

  test('a derived location maps only what is below it', () => {
    const docs = site.catdir('docs');
    expect(docs.fromUri('a')?.segments).toEqual(['docs', 'a']);
    expect([docs.fromUri('/sub/blog'), docs.fromPath('/var/www/blog')]).toEqual([undefined, undefined]);
  });

  test('a location is contained only if both its sides are', () => {
    expect(site.contains(site.catdir('a'))).toBe(true);
    expect(site.contains(new Location('/var/www/a', '/elsewhere', { spec: unix }))).toBe(false);
  });
});
