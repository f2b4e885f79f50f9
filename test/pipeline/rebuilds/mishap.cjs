// Preloaded into a build. With MISHAP="kill 7" the process is killed in its 7th change to the disk, with "fail 7" that
// change fails, and with "full 7" it and every later write do. A write gets half way first.
const fs = require('node:fs');

const [kind, point] = process.env.MISHAP.split(' ');
const WRITES = ['writeFileSync', 'appendFileSync'];
let count = 0;
let isNested = false;

for (const name of [...WRITES, 'renameSync', 'unlinkSync', 'rmSync', 'rmdirSync', 'mkdirSync']) {
  const real = fs[name];
  fs[name] = (target, ...rest) => {
    if (isNested || (typeof target === 'string' && !target.startsWith(process.cwd()))) return real(target, ...rest);
    const isWrite = WRITES.includes(name);
    const isDue = ++count === +point || (kind === 'full' && isWrite && count > +point);
    isNested = true;
    try {
      if (!isDue) return real(target, ...rest);
      if (isWrite) real(target, rest[0].slice(0, rest[0].length >> 1), rest[1]);
      if (kind === 'kill') process.kill(process.pid, 'SIGKILL');
      fs.writeSync(2, 'mishap\n');
      throw Object.assign(new Error('mishap'), { code: kind === 'full' ? 'ENOSPC' : 'EIO', syscall: name });
    } finally {
      isNested = false;
    }
  };
}
