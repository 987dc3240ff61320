// Serves the built browser app from memory: no path from a request ever reaches the file system.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { packageFile } from '../package.js';
import { refuse } from './failure.js';

export function appFiles(): Hono {
  const folder = packageFile('dist/explorer');
  const app = new Hono();
  for (const name of readdirSync(join(folder, 'assets'))) {
    const content = readFileSync(join(folder, 'assets', name));
    // An asset's name has the hash of its content.
    const headers = {
      'Content-Type': getMimeType(name) ?? '',
      'Cache-Control': 'private, max-age=31536000, immutable',
    };
    app.get(`/assets/${name}`, (c) => c.body(content, 200, headers));
  }
  const page = readFileSync(join(folder, 'index.html'), 'utf8');
  const views = ['/', '/communities', '/communities/:id', '/page', '/search', '/review', '/taxonomy', '/run'];
  app.on('GET', views, (c) => c.html(page, 200, { 'Cache-Control': 'no-cache' }));
  // The app says that there is no such view, and offers those that there are.
  return app.all('*', (c) =>
    c.req.header('accept')?.includes('text/html')
      ? c.html(page, 404)
      : refuse(c, { code: 'not-found', message: 'there is nothing at this address' }),
  );
}
