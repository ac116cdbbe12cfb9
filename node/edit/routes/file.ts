import { Refusal, type Route } from '../../../host/server/route';

/** Leads on to a path on the same server. After a redirect, a Content Security Policy looks only at the origin. */
export const routes = (['GET', 'HEAD'] as const).map((method): Route => ({
  method,
  name: 'file',
  handle({ response, query }) {
    const path = query.get('path') ?? '';
    if (!/^\/(?![/\\])[!-~]*$/.test(path)) throw new Refusal(400, 'that is no path on this server');
    response.writeHead(307, { Location: path }).end();
  },
}));
