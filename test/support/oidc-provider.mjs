// An OpenID Connect provider, in a process of its own as Jest can't load it. It tells its parent its address, and is
// then told Adit's. Its login page takes any name, and a name's parts after the first are that person's groups.
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
const issuer = `http://127.0.0.1:${server.address().port}`;
process.on('disconnect', () => process.exit()).send(issuer);
const [aditUrl] = await once(process, 'message');

const provider = new Provider(issuer, {
  clients: [{ client_id: 'adit', client_secret: 'a-secret', redirect_uris: [`${aditUrl}/sign-in/return`] }],
  claims: { email: ['email'], profile: ['access'] },
  features: { devInteractions: { enabled: false } },
  findAccount: (_context, sub) => {
    const [name, ...groups] = sub.split(' ');
    return { accountId: sub, claims: () => ({ sub, email: `${name}@example.com`, access: { groups } }) };
  },
});

const serve = provider.callback();
server.on('request', async (request, response) => {
  const { pathname, searchParams } = new URL(request.url, issuer);
  const accountId = searchParams.get('name');
  if (!pathname.startsWith('/interaction/')) return serve(request, response);
  if (accountId === null)
    return response.setHeader('content-type', 'text/html').end('<form><input name="name"></form>');
  const grant = new provider.Grant({ accountId, clientId: 'adit' });
  grant.addOIDCScope('openid profile email');
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
});
process.send('ready');
