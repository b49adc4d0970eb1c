import type { FastifyRequest } from 'fastify';
import type { Issue } from 'stipule/core';

const GERMAN: Partial<Record<string, (params: Issue['params']) => string>> = {
  required: () => 'Dieses Feld fehlt.',
  min: ({ min }) => `Der Wert muss mindestens ${JSON.stringify(min)} sein.`,
  max: ({ max }) => `Der Wert darf höchstens ${JSON.stringify(max)} sein.`,
};

/** Words the commonest issues in German for clients that ask for it. The rest stay in English. */
export function translate(issue: Issue, request: FastifyRequest): string | undefined {
  if (!request.headers['accept-language']?.startsWith('de')) return undefined;
  return GERMAN[issue.code]?.(issue.params);
}
