import {
  bigint,
  boolean,
  integer,
  jsonb,
  numeric,
  pgEnum,
  pgTable,
  text,
  timestamp,
  uuid,
  varchar,
} from 'drizzle-orm/pg-core';

export const priority = pgEnum('priority', ['low', 'normal', 'high']);

export const users = pgTable('users', {
  id: uuid().primaryKey().defaultRandom(),
  name: varchar({ length: 80 }).notNull(),
  passwordHash: text('password_hash').notNull(),
});

export const tasks = pgTable('tasks', {
  id: bigint({ mode: 'bigint' }).primaryKey().generatedAlwaysAsIdentity(),
  title: varchar({ length: 200 }).notNull(),
  priority: priority().notNull().default('normal'),
  done: boolean().notNull().default(false),
  hours: integer(),
  budget: numeric({ precision: 10, scale: 2 }),
  labels: text().array().notNull().default([]),
  details: jsonb().$type<Record<string, unknown>>(),
  dueAt: timestamp('due_at', { withTimezone: true }),
  ownerId: uuid('owner_id')
    .notNull()
    .references(() => users.id),
});

/** The same tables in SQL. A real app has drizzle-kit write this, as its migrations. */
export const MIGRATION = `
  create type priority as enum ('low', 'normal', 'high');
  create table users (
    id uuid primary key default gen_random_uuid(),
    name varchar(80) not null,
    password_hash text not null
  );
  create table tasks (
    id bigint primary key generated always as identity,
    title varchar(200) not null,
    priority priority not null default 'normal',
    done boolean not null default false,
    hours integer,
    budget numeric(10, 2),
    labels text[] not null default '{}',
    details jsonb,
    due_at timestamptz,
    owner_id uuid not null references users (id)
  );
`;
