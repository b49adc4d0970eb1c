import { reflection, type RunOptions, type Validator } from '@stipule/core';
import { decodeFields, needsDecoding } from '../fields/decode-fields.js';
import type { DecodeSettings } from '../fields/decoding.js';
import { fieldsOf, type Location } from '../fields/fields.js';
import { readOnlyRemoverOf } from '../fields/read-only.js';
import type { PartValidator } from '../fields/step.js';
import { planForTags } from '../fields/tagged-plan.js';
import { FORM_TYPE, isJsonType, MULTIPART_TYPE } from '../media-type.js';
import { bodySourceOf } from './body-source.js';

/** Where the fields of a body of this type come from; undefined if it is not a form. */
export function locationOf(mediaType: string | undefined): Location | undefined {
  if (mediaType === FORM_TYPE) return 'form';
  return mediaType === MULTIPART_TYPE ? 'multipart' : undefined;
}

/** Core's text mode for a body of this type. JSON has types of its own; text does not. */
export function textModeOf(mediaType: string): RunOptions['text'] {
  const isText = locationOf(mediaType) !== undefined || mediaType.startsWith('text/');
  return isText && !isJsonType(mediaType) ? 'fields' : undefined;
}

/** How a parsed body of one media type is handed to its schema. */
export function createBodyValidator(
  schema: Validator,
  mediaType: string,
  settings: DecodeSettings,
): PartValidator {
  const text = textModeOf(mediaType);
  const removeReadOnly = settings.strict ? readOnlyRemoverOf(schema) : undefined;
  if (text === undefined) return { schema, text, read: (request) => request.body, removeReadOnly };
  const location = locationOf(mediaType);
  const plan = location && fieldsOf(schema, location);
  // A required body without bytes is read as `''`, or as a form with every checkbox unticked.
  const blank = reflection.acceptsAbsent(schema) ? undefined : plan ? {} : '';
  return {
    schema,
    text,
    read(request) {
      const { body } = request;
      if (body === undefined) return blank;
      if (plan === undefined) return body;
      const source = bodySourceOf(request);
      if (!needsDecoding(body, plan, source)) return body;
      return decodeFields(body, planForTags(body, plan), source, settings);
    },
    removeReadOnly,
  };
}
