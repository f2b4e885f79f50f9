import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import fs from 'fs-extra';

/** Serves a site's output on loopback, and gives the paths that linkchecker asked for and those that were missing. */
export async function crawl(site) {
  const files = new Map(site.manifest().files.map((file) => [decodeURI(new URL(file.url).pathname), file]));
  const [asked, missing] = [new Set<string>(), new Set<string>()];
  const server = createServer((request, response) => {
    // With this header, linkchecker drops its pause between requests.
    response.setHeader('LinkChecker', 'fast');
    const path = decodeURI(new URL(request.url!, 'http://127.0.0.1').pathname);
    const file = files.get(path) ?? files.get(path.replace(/index\.html$/, ''));
    asked.add(path);
    if (file) response.setHeader('content-type', file.type).end(fs.readFileSync(site.path(`public/${file.path}`)));
    else if (path === '/') {
      const list = [...files.keys()].map((known) => `<a href="${encodeURI(known)}"></a>`);
      response.setHeader('content-type', 'text/html').end(list.join(''));
    } else if (files.has(`${path}/`)) response.writeHead(301, { location: encodeURI(`${path}/`) }).end();
    else response.writeHead(404).end(void missing.add(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  site.write('linkcheckerrc', '[checking]\nmaxrequestspersecond=10000\n');
  const options = ['--config', site.path('linkcheckerrc'), '--no-robots', '--no-status', '--output', 'none'];
  const onlyLoopback = ['--ignore-url', `^(?!${origin.replaceAll('.', '\\.')}/)[a-zA-Z][\\w+.-]*:`];
  const env = { PATH: process.env.PATH, HOME: site.dir };
  await new Promise((done) => execFile('linkchecker', [...options, ...onlyLoopback, `${origin}/`], { env }, done));
  server.close();
  return { unvisited: [...files.keys()].filter((path) => !asked.has(path)), missing: [...missing] };
}
