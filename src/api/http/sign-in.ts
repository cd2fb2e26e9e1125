import { Router, type Request, type RequestHandler } from 'express';
import { AccessError } from '../../services/access/caller';
import { OidcSignIn, type OidcSettings } from '../../services/access/oidc';
import type { Dependencies } from '../../services/dependencies';

const [START_PATH, RETURN_PATH] = ['/sign-in', '/sign-in/return'];
const COOKIE = 'adit-sign-in';
const ATTEMPT_MS = 600_000;

export function signInRoutes(deps: Dependencies, settings?: OidcSettings): Router {
  const routes = Router().get('/sign-in/ways', (_request, response) => {
    response.set('Cache-Control', 'no-store').json({ provider: settings?.issuer.host ?? null });
  });
  if (!settings) return routes;
  const signIn = new OidcSignIn(deps, settings);
  const urlOf = ({ protocol, host }: Request, path: string): URL =>
    new URL(path, settings.publicUrl ?? `${protocol}://${host}`);

  /** A person reads these answers. */
  const inWords =
    (handle: RequestHandler): RequestHandler =>
    async (request, response, next) => {
      try {
        await handle(request, response.set('Cache-Control', 'no-store'), next);
      } catch (error) {
        const isRefusal = error instanceof AccessError;
        if (!isRefusal) deps.log.warn({ err: error }, 'A sign-in failed');
        const text = isRefusal
          ? error.message
          : "Signing in has failed. The server's log has the cause. A key still works.";
        response
          .status(isRefusal ? error.httpStatus : 502)
          .type('text')
          .send(`${text}\n`);
      }
    };

  return routes
    .get(
      START_PATH,
      inWords(async (request, response) => {
        const returnUrl = urlOf(request, RETURN_PATH);
        const { url, attempt } = await signIn.begin(returnUrl);
        const secure = returnUrl.protocol === 'https:';
        const options = {
          path: START_PATH,
          httpOnly: true,
          sameSite: 'lax',
          secure,
          maxAge: ATTEMPT_MS,
        } as const;
        response.cookie(COOKIE, `${attempt.state}.${attempt.verifier}`, options).redirect(url.href);
      }),
    )
    .get(
      RETURN_PATH,
      inWords(async (request, response) => {
        const [, state, verifier] =
          new RegExp(`(?:^|; )${COOKIE}=([\\w-]+)\\.([\\w-]+)`).exec(request.headers.cookie ?? '') ?? [];
        if (state === undefined || state !== request.query.state)
          throw new AccessError(
            'FORBIDDEN',
            'This sign-in did not begin in this browser, or took too long. Start again.',
          );
        response.clearCookie(COOKIE, { path: START_PATH });
        response.redirect(
          `/#key=${await signIn.finish(urlOf(request, request.originalUrl), { state, verifier })}`,
        );
      }),
    );
}
