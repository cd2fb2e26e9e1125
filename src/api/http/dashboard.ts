import { join } from 'node:path';
import express, { Router } from 'express';
import { packageFile } from '../../store/package-files';

/** The built dashboard. It holds no data, so it needs no key. */
export function dashboardRoutes(folder = packageFile('dist/dashboard')): Router {
  return Router()
    .use(
      '/assets',
      express.static(join(folder, 'assets'), { immutable: true, maxAge: '1y', fallthrough: false }),
    )
    .use(express.static(folder))
    .get('/{*view}', (request, response, next) => {
      // The app's own addresses, such as /scenarios/ID, are for it to make sense of.
      if (request.headers.accept?.includes('text/html')) response.sendFile('index.html', { root: folder });
      else next();
    });
}
