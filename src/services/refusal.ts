import { InputError } from '../model/fault';
import { isOutage } from '../store/pool';
import { AccessError } from './access/caller';

export const INTERNAL_ERROR = 'INTERNAL_SERVER_ERROR';

export interface Refusal {
  code: string;
  message: string;
  httpStatus: number;
}

/** What a client is told of an error, on any way in. Of a fault of the server's own it learns nothing: log those. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof InputError) {
    const message = error.faults.map((fault) => fault.message).join(' ');
    return { code: error.faults[0].code, message, httpStatus: 400 };
  }
  if (error instanceof AccessError)
    return { code: error.code, message: error.message, httpStatus: error.httpStatus };
  if (isOutage(error))
    return {
      code: 'UNAVAILABLE',
      message: "The database can't be reached. Try again shortly.",
      httpStatus: 503,
    };
  return { code: INTERNAL_ERROR, message: 'The server failed. Its log has the cause.', httpStatus: 500 };
}
