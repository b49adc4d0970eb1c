import * as Schema from 'stipule/core';
import { binary, empty, multipart, type StipulePlugin, upload } from 'stipule/fastify';
import { NotFound } from './errors.js';
import { oneProduct } from './lookups.js';
import type { ShopOptions } from './sign-in.js';

const PhotoForm = Schema.nested({
  photo: upload({ storage: 'disk', maxSize: 2 * 1024 * 1024, types: ['image/jpeg', 'image/png'] }),
});

/** Product photos: an upload with limits, and an answer that is not JSON. */
export const photoRoutes: StipulePlugin<ShopOptions> = async (app, { store }) => {
  const api = app.routeDefaults({ ...oneProduct(store), auth: false, tags: ['products'] });

  api.put(
    '/products/:id/photo',
    {
      schema: {
        operationId: 'setPhoto',
        summary: "Upload a product's photo",
        body: multipart(PhotoForm),
        response: { 204: empty() },
      },
    },
    async ({ params, body }, reply) => {
      // The temporary file is removed after the response, so the store gets a copy.
      const { photo } = body;
      store.photos.set(params.id, {
        type: photo.type,
        bytes: Buffer.from(await photo.arrayBuffer()),
      });
      return reply.code(204).send();
    },
  );

  api.get(
    '/products/:id/photo',
    {
      schema: {
        operationId: 'getPhoto',
        summary: "Get a product's photo",
        response: { 200: binary('image/*') },
      },
    },
    async (request, reply) => {
      const photo = store.photos.get(request.params.id);
      if (!photo) throw new NotFound({ resource: 'photo' });
      return reply.type(photo.type).send(photo.bytes);
    },
  );
};
