import { tmpdir } from 'node:os';
import { afterEach, expect, test, vi } from 'vitest';
import { native, unix, vms, win32 } from '../../src/location/index.js';
import { codeOf } from './error-code.js';

afterEach(() => vi.unstubAllEnvs());

const specs: Record<string, any> = { unix, win32, vms };

test.each<[string, string, unknown[], unknown]>([
  ['unix', 'canonpath', ['/../../a/.//b/'], '/a/b'],
  ['unix', 'canonpath', ['./'], '.'],
  ['unix', 'catdir', [], ''],
  ['unix', 'catdir', ['', 'a'], '/a'],
  ['unix', 'join', ['.', 'a'], './a'],
  ['unix', 'splitpath', ['/a/b', true], ['', '/a/b', '']],
  ['unix', 'noUpwards', ['.', 'a', '..', '...'], ['a', '...']],
  ['win32', 'canonpath', ['c:..\\a'], 'C:..\\a'],
  ['win32', 'canonpath', ['\\..\\a'], '\\a'],
  ['win32', 'canonpath', ['//server/share/..'], '\\\\server\\share'],
  ['win32', 'canonpath', ['\\\\?\\C:\\'], '\\\\?\\C:\\'],
  ['win32', 'canonpath', ['.\\c:'], '.\\c:'],
  ['win32', 'catdir', ['c:', 'a'], 'C:\\a'],
  ['win32', 'catdir', ['\\', 'a', 'b'], '\\a\\b'],
  ['win32', 'catpath', ['c:', 'a', 'b'], 'c:a\\b'],
  ['win32', 'abs2rel', ['C:\\Site\\a', 'c:/site'], 'a'],
  ['win32', 'rel2abs', ['\\a', 'D:\\b'], 'D:\\a'],
  ['win32', 'isAbsolute', ['C:a'], false],
  ['vms', 'catfile', ['a', 'b', 'c'], '[.a.b]c'],
  ['vms', 'catfile', ['[.a]', 'b', '[]c'], '[.a.b]c'],
  ['vms', 'catdir', ['', '-', 'a.dir', 'b/'], '[-.a.b]'],
  ['vms', 'catdir', ['DISK:', 'a'], 'DISK:[a]'],
  ['vms', 'canonpath', ['v:[d1.-.d2.][d3.d4.-]'], 'v:[d2.d3]'],
  ['vms', 'canonpath', ['v:<000000.d1>d2.dir;1'], 'v:[d1]d2.dir;1'],
  ['vms', 'canonpath', ['[d1.d2.--]a.txt'], '[000000]a.txt'],
  ['vms', 'splitpath', ['/d1/d2/d3/file'], ['d1:', '[d2.d3]', 'file']],
  ['vms', 'splitpath', ['d1/d2', true], ['', '[.d1.d2]', '']],
  ['vms', 'splitpath', ['node"ann"::v:[d1]a^]'], ['node"ann"::v:', '[d1]', 'a^]']],
  ['vms', 'splitdir', ['[--.a^.b.c]'], ['-', '-', 'a^.b', 'c']],
  ['vms', 'catpath', ['v', 'd1/d2', 'file'], 'v:[.d1.d2]file'],
  ['vms', 'catpath', ['v', 'w:[d1]', 'file'], 'v:[d1]file'],
  ['vms', 'abs2rel', ['[T1.t2.t3]file', '[t1.t2]'], '[.t3]file'],
  ['vms', 'abs2rel', ['[t4]', '[t1.t2.t3]'], '[---.t4]'],
  ['vms', 'abs2rel', ['v:[t1]', 'V:[t1]'], '[]'],
  ['vms', 'abs2rel', ['v:[t1]', 'w:[t1]'], 'v:[t1]'],
  ['vms', 'rel2abs', ['[-.t4]a', 'v:[t1.t2]'], 'v:[t1.t4]a'],
  ['vms', 'isAbsolute', ['[.a]'], false],
  ['vms', 'isAbsolute', ['SYS$LOGIN:a'], true],
  ['vms', 'noUpwards', [['[]', '[-]', 'a']], ['a']],
])('%s.%s(%j) is %j', (spec, method, args, result) => {
  expect(specs[spec][method](...args)).toEqual(result);
});

test.each([
  [unix, ['.', '..', '/', '/dev/null', false]],
  [win32, ['.', '..', '\\', 'nul', true]],
  [vms, ['[]', '[-]', 'SYS$DISK:[000000]', '_NLA0:', true]],
])('the constants of $name', (spec, constants) => {
  expect([spec.curdir(), spec.updir(), spec.rootdir(), spec.devnull(), spec.caseTolerant()]).toEqual(constants);
});

test.each([unix, win32, vms])('$name refuses a folder that is not a string', (spec) => {
  expect(codeOf(() => spec.catdir(undefined as never, 'a'))).toBe('invalid-argument');
});

test('native follows this machine', () => {
  expect(native).toBe(process.platform === 'win32' ? win32 : unix);
  expect(native.tmpdir()).toBe(tmpdir());
  expect(native.abs2rel(native.rel2abs('a'))).toBe('a');
});

test('path splits the search path in the manner of each system', () => {
  vi.stubEnv('PATH', '/bin::/usr/bin');
  expect(unix.path()).toEqual(['/bin', '.', '/usr/bin']);
  vi.stubEnv('PATH', 'C:\\bin;;"C:\\my tools"');
  expect(win32.path()).toEqual(['.', 'C:\\bin', 'C:\\my tools']);
  vi.stubEnv('DCL$PATH', 'A:[x],B:[y]');
  expect(vms.path()).toEqual(['A:[x]', 'B:[y]']);
});
