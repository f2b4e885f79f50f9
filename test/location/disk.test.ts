import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { PathList, pathname, symlink } from '../../src/location/index.js';
import { codeOf } from './error-code.js';

let root: string;
const at = (name: string) => join(root, name);

function write(name: string, content = name, mode?: number): string {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), content, { mode });
  return at(name);
}

beforeEach(() => {
  root = realpathSync.native(mkdtempSync(join(tmpdir(), 'location-')));
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(root, { recursive: true });
});

// Windows lets only privileged users make symlinks.
describe.skipIf(process.platform === 'win32')('symlink', () => {
  const link = (name: string, target: string) => symlinkSync(target, at(name));

  test('a chain is followed one step, or to its end', () => {
    const file = write('a/file');
    link('a/one', 'file');
    link('two', at('a/one'));
    expect(symlink.linked(at('two'))).toBe(at('a/one'));
    expect([symlink.resolve(at('two')), symlink.resolveAll(at('two'))]).toEqual([file, file]);
    expect([symlink.linked(file), symlink.resolve(file)]).toEqual([undefined, file]);
  });

  test('a relative link in a linked folder starts from the real folder', () => {
    const file = write('deep/file');
    mkdirSync(at('deep/folder'));
    link('deep/folder/up', '../file');
    link('short', 'deep/folder');
    expect(readFileSync(symlink.resolve(at('short/up'))!, 'utf8')).toBe('deep/file');
    expect(symlink.resolveAll(at('short/up'))).toBe(file);
    expect(symlink.linked(at('short/'))).toBe(at('deep/folder'));
  });

  test.each(['self', 'ping', 'dangling', 'missing', 'ping/below', 'nul\0'])('%j leads nowhere', (name) => {
    link('self', 'self');
    link('ping', 'pong');
    link('pong', 'ping');
    link('dangling', 'missing');
    expect([symlink.resolve(at(name)), symlink.resolveAll(at(name))]).toEqual([undefined, undefined]);
  });

  test('linked reads a dangling link', () => {
    link('dangling', 'missing');
    expect(symlink.linked(at('dangling'))).toBe(at('missing'));
  });
});

describe('PathList', () => {
  test('finds files, not folders, in order', () => {
    write('one/x/a/folder');
    const files = [write('two/x/a'), write('three/x/a')];
    const list = new PathList(['missing', 'one', 'two', 'three', 'two'].map(at));
    expect([list.findFile('x/a'), list.findFile('x/a/b')]).toEqual([files[0], undefined]);
    expect(list.findAll('x/a')).toEqual(files);
  });

  test('the cache remembers hits but not misses', () => {
    const paths = [at('one'), at('two')];
    const [cached, fresh] = [new PathList({ paths, cache: true }), new PathList(paths)];
    expect([cached.cache, fresh.cache, cached.findFile('a')]).toEqual([true, false, undefined]);
    const second = write('two/a');
    expect([cached.findFile('a'), fresh.findFile('a')]).toEqual([second, second]);
    const first = write('one/a');
    expect([cached.findFile('a'), fresh.findFile('a')]).toEqual([second, first]);
  });

  test.each(['/a', '../a', 'a/../../b', '..\\a', 'C:/a'])('%s is refused', (name) => {
    expect(codeOf(() => new PathList([root]).findFile(name))).toBe('outside-base');
  });

  test('needs a list of folders', () => {
    expect(codeOf(() => new PathList('a' as never))).toBe('invalid-argument');
  });
});

describe('pathname', () => {
  test('find goes by folder, then by type', () => {
    const [yaml, json, other] = [write('one/a.yaml'), write('two/a.json'), write('two/ab.json')];
    const paths = [at('one'), at('two')];
    expect(pathname.find('a', { paths, types: ['json', 'yaml'] })).toBe(yaml);
    expect(pathname.find('a.json', { paths, types: ['json'] })).toBe(json);
    expect(pathname.find(json, { paths: [at('one')] })).toBe(json);
    expect(pathname.find('a', { paths })).toBeUndefined();
    expect(pathname.findAll('a', { paths, types: ['*'] })).toEqual([yaml, json]);
    expect(pathname.findAll('two/a*', { paths: [root], types: ['json'] })).toEqual([json, other]);
    expect(pathname.findAll('a*b*b.json', { paths })).toEqual([]);
  });

  test('copy keeps the time, and replaces only an older file', () => {
    const [source, target] = [write('source', 'one'), at('deep/target')];
    utimesSync(source, 1000, 1000);
    expect(pathname.timestamp(target)).toBeUndefined();
    pathname.copy(source, target);
    expect(pathname.timestamp(target)).toBe(1_000_000);

    utimesSync(write('source', 'two'), 1000, 1000);
    expect(readFileSync(pathname.copy(source, target), 'utf8')).toBe('one');
    utimesSync(source, 1001, 1001);
    expect(readFileSync(pathname.copy(source, target), 'utf8')).toBe('two');
  });

  test('isContained compares whole names', () => {
    const inside = (name: string) => pathname.isContained(`${root}/${name}`, at('a'));
    expect(['a', 'a/..b/c', 'ab', 'a/../b'].map(inside)).toEqual(['.', '..b/c', undefined, undefined]);
  });

  test('URLs keep their origin, and links are encoded', () => {
    expect(pathname.canonical('https://h/a//b/../c')).toBe('https://h/a/c');
    expect(pathname.absolute('../c', 'https://h/a/b')).toBe('https://h/a/c');
    expect(pathname.toUrl(at('a b/50%'), root)).toBe('a%20b/50%25');
    expect(pathname.toUrl('xa:b')).toBe('./xa:b');
  });

  test.skipIf(process.platform === 'win32')('kpsewhich passes names as arguments, and never as options', () => {
    vi.stubEnv('PATH', at('bin'));
    expect(pathname.kpsewhich('a.sty')).toBeUndefined();
    write('bin/kpsewhich', '#!/bin/sh\nprintf "/tex/%s\\n" "$@"\nexit 1\n', 0o755);
    expect(pathname.kpsewhich('--version', 'a $HOME.sty', 'b.sty')).toBe('/tex/a $HOME.sty');
  });
});
