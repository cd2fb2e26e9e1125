import type { ErrorRequestHandler, Response } from 'express';
import type { Core } from '../../services/core';
import { limitError, type Limits } from '../../services/limits';
import { INTERNAL_ERROR, refusalOf, type Refusal } from '../../services/refusal';

/** Every route refuses in the form that GraphQL does. */
export function refuse(response: Response, { httpStatus, code, message }: Refusal): void {
  if (httpStatus === 401) response.set('WWW-Authenticate', 'Bearer');
  if (httpStatus === 429 || httpStatus === 503) response.set('Retry-After', '1');
  response.status(httpStatus).json({ errors: [{ message, extensions: { code } }] });
}

export const NOT_FOUND: Refusal = {
  httpStatus: 404,
  code: 'NOT_FOUND',
  message: 'There is nothing at this address.',
};

/** As Express and its body parsers make them. */
interface HttpError extends Error {
  status?: number;
  type?: string;
  limit?: number;
}

export function httpRefusalOf(limits: Limits, error: HttpError): Refusal {
  const { status = 500, type, limit } = error;
  if (status === 404) return NOT_FOUND;
  if (type === 'entity.verify.failed') return { ...refusalOf(error), httpStatus: 413 };
  if (status >= 500) return refusalOf(error);
  if (type === 'entity.too.large') {
    const name = limit === limits.bodyBytes ? 'bodyBytes' : 'messageBytes';
    return {
      ...refusalOf(limitError(limits, name, 'The request has too many bytes.')),
      httpStatus: status,
    };
  }
  const message =
    type === 'entity.parse.failed' ? 'The body is not valid JSON.' : `Bad request: ${error.message}.`;
  return { httpStatus: status, code: 'BAD_REQUEST', message };
}

export function errorHandler({ log, limits }: Core): ErrorRequestHandler {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express knows an error handler by its four parameters
  return (error: HttpError, request, response, _next) => {
    const refusal = httpRefusalOf(limits, error);
    // The path alone is logged, as trackers put their key in the query string.
    if (refusal.code === INTERNAL_ERROR) log.error({ err: error, path: request.path }, 'A request failed');
    if (response.headersSent) response.destroy();
    else refuse(response, refusal);
  };
}
