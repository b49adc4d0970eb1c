import {
  defineKind,
  type Issue,
  reflection,
  type Validator,
  type WriteOptions,
} from '@stipule/core';

/** The options of one stream's serializer calls. Issues go to `onIssues`, and are never thrown. */
export interface ItemOptions extends WriteOptions {
  readonly onIssues: (issues: Issue[]) => void;
}

/** What the document needs to know about the items of a stream. */
type StreamItems =
  | {
      readonly format: 'events';
      /** The schema of each event's data, by its name. `events(schema)` has only `message`. */
      readonly events: ReadonlyMap<string, Validator>;
      readonly rawStrings: boolean;
    }
  | { readonly format: 'lines'; readonly item: Validator };

/** What `events()` or `jsonLines()` declares: everything in which the two differ. */
export type StreamDeclaration = StreamItems & {
  readonly contentType: string;
  /** Whether a content map may list the stream under this media type. */
  readonly allowsType: (mediaType: string) => boolean;
  /** The schemas that items are serialized with. */
  readonly dataSchemas: readonly Validator[];
  /** A schema for the data of any one item. */
  readonly anyData: Validator;
  /** An item as it goes on the wire, filtered. Empty if nothing of a wrong item can be sent. */
  readonly encode: (item: unknown, options: ItemOptions) => string;
  /** Headers to send, unless the handler has set them. */
  readonly headers: Readonly<Record<string, string>>;
  /** Text that clients ignore, sent at this interval to keep the connection open. */
  readonly heartbeat: { readonly text: string; readonly interval: number } | undefined;
};

interface StreamOptions {
  readonly getStream?: () => StreamDeclaration;
}

const streamKind = defineKind<never, never, StreamOptions>({
  module: 'http',
  name: 'stream',
  description: 'a stream of items',
  options: ['getStream'],
  parse(value, context): never {
    context.report('stands only for a whole response', 'type');
    // Cast: after a report, the result is not used.
    return value as never;
  },
});

/** The schema that stands for a stream in `schema.response`. */
export function createStreamSchema<Output, Input, Sent>(
  stream: StreamDeclaration,
): Validator<Output, Input, Sent> {
  const schema: Validator = streamKind({ getStream: () => stream });
  // Cast: the handler sends an iterable, which never meets this schema itself.
  return schema as Validator<Output, Input, Sent>;
}

/** What an `events()` or `jsonLines()` schema declares; undefined for any other schema. */
export function streamOf(schema: Validator): StreamDeclaration | undefined {
  return reflection.getOptions<StreamOptions>(schema).getStream?.();
}
