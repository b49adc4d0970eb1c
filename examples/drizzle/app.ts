// Drizzle tables, served through the Zod schemas that drizzle-zod makes of them.
import { PGlite } from '@electric-sql/pglite';
import { and, eq } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/pglite';
import { createInsertSchema, createSelectSchema, createUpdateSchema } from 'drizzle-zod';
import Fastify from 'fastify';
import stipule, { Problem, problem, type StipuleTypeProvider } from 'stipule/fastify';
import { z } from 'zod';
import { MIGRATION, tasks, users } from './tables.js';

const User = createSelectSchema(users).omit({ passwordHash: true }).meta({ id: 'User' });
const Task = createSelectSchema(tasks).meta({ id: 'Task' });
const TaskId = Task.pick({ id: true });
const TaskFilter = Task.pick({ priority: true, done: true }).partial();

const client = await PGlite.create();
await client.exec(MIGRATION);
const db = drizzle(client);
await db.insert(users).values({ name: 'Mina', passwordHash: 'never sent' });

const NewTask = createInsertSchema(tasks).refine(
  async ({ ownerId }) => (await db.$count(users, eq(users.id, ownerId))) > 0,
  {
    path: ['ownerId'],
    message: 'There is no such user',
    when: ({ issues }) => issues.length === 0,
  },
);
const TaskChange = createUpdateSchema(tasks)
  .omit({ ownerId: true })
  .refine((change) => Object.keys(change).length > 0, 'Change at least one field');

const app = Fastify().withTypeProvider<StipuleTypeProvider>();
await app.register(stipule, { openapi: { info: { title: 'Tasks', version: '1.0.0' } } });
app.addHook('onClose', () => client.close());

// Each row has a `passwordHash`, which the schema does not declare and so is not sent.
app.get('/users', { schema: { response: { 200: z.array(User) } } }, async () =>
  db.select().from(users),
);

app.get(
  '/tasks',
  { schema: { querystring: TaskFilter, response: { 200: z.array(Task) } } },
  async ({ query: { priority, done } }) => {
    const filter = and(
      priority === undefined ? undefined : eq(tasks.priority, priority),
      done === undefined ? undefined : eq(tasks.done, done),
    );
    return db.select().from(tasks).where(filter).orderBy(tasks.id);
  },
);

app.post(
  '/tasks',
  { schema: { body: NewTask, response: { 201: Task } } },
  async ({ body }, reply) => {
    const [task] = await db.insert(tasks).values(body).returning();
    return reply.code(201).send(task!);
  },
);

app.patch(
  '/tasks/:id',
  { schema: { params: TaskId, body: TaskChange, response: { 200: Task, 404: Problem } } },
  async ({ params, body }) => {
    const [task] = await db.update(tasks).set(body).where(eq(tasks.id, params.id)).returning();
    if (task === undefined) throw problem(404, 'There is no such task');
    return task;
  },
);

export default app;
