import * as Schema from 'stipule/core';
import { binary, empty, multipart, Problem, type StipulePlugin, upload } from 'stipule/fastify';
import { problem } from './problems.js';
import { ProductParams } from './schemas.js';
import type { Store } from './store.js';

const PhotoForm = Schema.nested({
  photo: upload({ maxSize: 2 * 1024 * 1024, types: ['image/jpeg', 'image/png'] }),
});

/** Product photos: an upload with limits, and an answer that is not JSON. */
export const photoRoutes: StipulePlugin<{ store: Store }> = async (app, { store }) => {
  app.put(
    '/products/:id/photo',
    {
      schema: {
        operationId: 'setPhoto',
        summary: "Upload a product's photo",
        tags: ['products'],
        params: ProductParams,
        body: multipart(PhotoForm),
        response: { 204: empty(), 404: Problem },
      },
    },
    async ({ params, body }, reply) => {
      if (!store.products.has(params.id)) {
        return reply.code(404).send(problem(404, 'There is no such product.'));
      }
      store.photos.set(params.id, body.photo);
      return reply.code(204).send();
    },
  );

  app.get(
    '/products/:id/photo',
    {
      schema: {
        operationId: 'getPhoto',
        summary: "Get a product's photo",
        tags: ['products'],
        params: ProductParams,
        response: { 200: binary('image/*'), 404: Problem },
      },
    },
    async (request, reply) => {
      const photo = store.photos.get(request.params.id);
      if (!photo) return reply.code(404).send(problem(404, 'This product has no photo.'));
      return reply.type(photo.type).send(Buffer.from(await photo.arrayBuffer()));
    },
  );
};
