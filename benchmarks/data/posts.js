import { array, boolean, integer, nullable, object, text } from './json-schema.js';

const Link = object({ url: text, expandedUrl: text, displayUrl: text, indices: array(integer) });

const Author = object({
  id: integer,
  idText: text,
  name: text,
  handle: text,
  location: text,
  biography: text,
  website: nullable(text),
  links: array(Link),
  locked: boolean,
  followers: integer,
  following: integer,
  listed: integer,
  createdAt: text,
  likes: integer,
  utcOffset: nullable(integer),
  timeZone: nullable(text),
  located: boolean,
  verified: boolean,
  postCount: integer,
  language: text,
  backgroundColour: text,
  backgroundUrl: text,
  avatarUrl: text,
  bannerUrl: nullable(text),
  linkColour: text,
  textColour: text,
  defaultTheme: boolean,
  defaultAvatar: boolean,
  followed: boolean,
  muted: boolean,
});

const postFields = {
  createdAt: text,
  id: integer,
  idText: text,
  text,
  source: text,
  truncated: boolean,
  replyToPost: nullable(integer),
  replyToUser: nullable(integer),
  replyToHandle: nullable(text),
  author: Author,
  place: nullable(object({ name: text, country: text })),
  reposts: integer,
  likes: integer,
  entities: object({
    hashtags: array(object({ text, indices: array(integer) })),
    links: array(Link),
    mentions: array(object({ handle: text, name: text, id: integer, indices: array(integer) })),
  }),
  liked: boolean,
  reposted: boolean,
  language: text,
};

export const Posts = object({
  posts: array(object({ ...postFields, original: nullable(object(postFields)) })),
  next: nullable(text),
});

const createIndices = (random) => [random.integer(0, 60), random.integer(60, 140)];

function createLink(random) {
  return {
    url: random.url(),
    expandedUrl: random.url(),
    displayUrl: `${random.letters(8)}.example/${random.letters(5)}…`,
    indices: createIndices(random),
  };
}

function createAuthor(random) {
  const id = random.integer(1e7, 3e9);
  const colour = () => random.digits(6);
  return {
    id,
    idText: String(id),
    name: random.japanese(random.integer(2, 10)),
    handle: random.letters(random.integer(5, 14)),
    location: random.japanese(random.integer(0, 8)),
    biography: `${random.japanese(random.integer(0, 110))} ${random.words(1)}`,
    website: random.orNull(0.8, random.url),
    links: random.list(0, 1, () => createLink(random)),
    locked: random.boolean(),
    followers: random.integer(0, 5000),
    following: random.integer(0, 2000),
    listed: random.integer(0, 20),
    createdAt: random.timestamp(),
    likes: random.integer(0, 30000),
    utcOffset: random.orNull(0.7, () => random.pick([32400, -36000])),
    timeZone: random.orNull(0.7, () => random.words(1)),
    located: random.boolean(),
    verified: random.boolean(),
    postCount: random.integer(1, 1e5),
    language: 'ja',
    backgroundColour: colour(),
    backgroundUrl: random.url(),
    avatarUrl: random.url(),
    bannerUrl: random.orNull(0.2, random.url),
    linkColour: colour(),
    textColour: colour(),
    defaultTheme: random.boolean(),
    defaultAvatar: random.boolean(),
    followed: random.boolean(),
    muted: random.boolean(),
    sessionKey: random.letters(24),
  };
}

function createText(random) {
  const sentence = () => random.japanese(random.integer(10, 60));
  const ending = random.pick(['', '', ' 🌸', ` ${random.url()}`]);
  return `@${random.letters(8)} ${sentence()}\n${sentence()}${ending}`;
}

function createPost(random) {
  const id = random.integer(1e14, 9e14);
  return {
    createdAt: random.timestamp(),
    id,
    idText: String(id),
    text: createText(random),
    source: `<a href="${random.url()}" rel="nofollow">${random.words(3)}</a>`,
    truncated: false,
    replyToPost: random.orNull(0.9, () => random.integer(1e14, 9e14)),
    replyToUser: random.orNull(0.9, () => random.integer(1e7, 3e9)),
    replyToHandle: random.orNull(0.9, () => random.letters(9)),
    author: createAuthor(random),
    place: random.orNull(0.9, () => ({ name: random.japanese(4), country: 'JP' })),
    reposts: random.integer(0, 300),
    likes: random.integer(0, 50),
    entities: {
      hashtags: random.list(0, 1, () => ({
        text: random.japanese(6),
        indices: createIndices(random),
      })),
      links: random.list(0, 1, () => createLink(random)),
      mentions: random.list(0, 2, () => ({
        handle: random.letters(9),
        name: random.japanese(5),
        id: random.integer(1e7, 3e9),
        indices: createIndices(random),
      })),
    },
    liked: random.boolean(),
    reposted: random.boolean(),
    language: 'ja',
  };
}

/** A timeline: wide nested objects with nulls, URLs and Japanese text. Authors have a secret. */
export function createPosts(random) {
  return {
    posts: random.list(20, 20, () => ({
      ...createPost(random),
      original: random.orNull(0.4, () => createPost(random)),
    })),
    next: random.url(),
  };
}

/** Changes that every parser, and every writer that checks, must refuse. */
export const postFaults = [
  ['posts/19/id', 1.5],
  ['posts/19/text', null],
  ['posts/19/author/website', 1],
  ['posts/19/author/muted', undefined],
  ['posts/19/entities/hashtags', [{ text: 'a', indices: ['1'] }]],
];
