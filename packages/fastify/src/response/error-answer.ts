import { STATUS_CODES } from 'node:http';
import { serializer } from '@stipule/core';
import type { FastifyError, FastifyReply } from 'fastify';
import { HttpError } from '../errors/http-error.js';
import { isProblemError } from '../problems/problem.js';
import { problemFor } from '../problems/to-problem.js';
import { isJsonType, PROBLEM_TYPE } from '../media-type.js';
import type { ResponseContract } from '../contract/contract.js';
import { contentForForm, headerOf, JSON_HEADER } from './route-responses.js';

/** The codes with which Fastify and @fastify/compress refuse a body. */
const BODY_REFUSAL = /^FST_(?:ERR_CTP_|ERR_ROUTE_MISSING_CONTENT|CP_ERR_)/;

/**
 * What to send for an error that has reached Fastify's default handler: a problem, the error in
 * the form that the route declares, or the error itself, for Fastify to write as it always does.
 */
export function answerError(
  reply: FastifyReply,
  error: Error & Partial<FastifyError>,
  declared: ResponseContract | undefined,
  validatesRequest: boolean,
): unknown {
  const isOurs = error instanceof HttpError || isProblemError(error);
  const isRefusal =
    validatesRequest &&
    reply.statusCode < 500 &&
    (isOurs || Array.isArray(error.validation) || BODY_REFUSAL.test(String(error.code)));
  const fitted = isRefusal || declared === undefined ? undefined : fit(reply, error, declared);
  if (fitted !== undefined) return fitted;
  if (!isRefusal && !isOurs) return error;
  reply.type(`${PROBLEM_TYPE}; charset=utf-8`);
  return JSON.stringify(problemFor(error, reply.statusCode));
}

/** Undefined if the error does not fit, since a schema must never turn an error into a 500. */
function fit(reply: FastifyReply, error: Error, declared: ResponseContract): string | undefined {
  const content = contentForForm(declared, 'value');
  if (content?.kind !== 'stipule' || !isJsonType(content.mediaType)) return undefined;
  const status = reply.statusCode;
  const title = STATUS_CODES[status];
  const fields =
    content.mediaType === PROBLEM_TYPE
      ? problemFor(error, status)
      : { title, status, ...error, statusCode: status, error: title, message: error.message };
  try {
    const text = serializer(content.schema).text(fields);
    reply.type(headerOf(content) ?? JSON_HEADER);
    return text;
  } catch {
    return undefined;
  }
}
