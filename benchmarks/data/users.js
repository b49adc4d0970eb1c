import { object } from './json-schema.js';

const USER_ROLES = ['admin', 'editor', 'member'];

export const Users = {
  type: 'array',
  items: object({
    id: { type: 'integer', minimum: 1 },
    name: { type: 'string', minLength: 1, maxLength: 100 },
    email: { type: 'string', format: 'email' },
    role: { type: 'string', enum: USER_ROLES },
    active: { type: 'boolean' },
    createdAt: { type: 'string', format: 'date-time' },
    tags: { type: 'array', items: { type: 'string' } },
  }),
};

const nonAsciiNames = ['Zoë Müller', 'José Núñez', '山田 太郎', 'Ольга Соколова', 'Mia 🌱'];

/** Users as a database would give them, with a hash; one in ten has a non-ASCII name. */
export function createUsers(random, count = 100) {
  return Array.from({ length: count }, (_, index) => ({
    id: random.integer(1, 1e6),
    name: index % 10 === 9 ? random.pick(nonAsciiNames) : random.words(2),
    email: random.email(),
    role: random.pick(USER_ROLES),
    active: random.boolean(),
    createdAt: random.timestamp(),
    tags: Array.from({ length: random.integer(0, 3) }, () => random.words(1)),
    passwordHash: random.letters(32),
  }));
}

/** The JSON text that writing some users must give. */
export function publicJson(users) {
  return JSON.stringify(users.map(({ passwordHash, ...user }) => user));
}

/** Changes that every writer which checks constraints must refuse. */
export const userFaults = [
  ['99/id', 0],
  ['99/id', 1.5],
  ['99/name', ''],
  ['99/name', 'n'.repeat(101)],
  ['99/email', 'nobody'],
  ['99/role', 'owner'],
  ['99/active', 'yes'],
  ['99/createdAt', 'yesterday'],
  ['99/tags', [1]],
];
