import * as Schema from 'stipule/core';
import { binary, empty, multipart, type StipulePlugin, upload } from 'stipule/fastify';
import { NotFound } from './errors.js';
import { ProductParams } from './schemas.js';
import type { ShopOptions } from './sign-in.js';

const PhotoForm = Schema.nested({
  photo: upload({ storage: 'disk', maxSize: 2 * 1024 * 1024, types: ['image/jpeg', 'image/png'] }),
});

/** Product photos: an upload with limits, and an answer that is not JSON. */
export const photoRoutes: StipulePlugin<ShopOptions> = async (app, { store }) => {
  app.routeDefaults({ auth: false, tags: ['products'] });

  app.put(
    '/products/:id/photo',
    {
      schema: {
        operationId: 'setPhoto',
        summary: "Upload a product's photo",
        params: ProductParams,
        body: multipart(PhotoForm),
        response: { 204: empty() },
        errors: [NotFound],
      },
    },
    async ({ params, body }, reply) => {
      if (!store.products.has(params.id)) throw new NotFound({ resource: 'product' });
      // The temporary file is removed after the response, so the store gets a copy.
      const { photo } = body;
      store.photos.set(params.id, {
        type: photo.type,
        bytes: Buffer.from(await photo.arrayBuffer()),
      });
      return reply.code(204).send();
    },
  );

  app.get(
    '/products/:id/photo',
    {
      schema: {
        operationId: 'getPhoto',
        summary: "Get a product's photo",
        params: ProductParams,
        response: { 200: binary('image/*') },
        errors: [NotFound],
      },
    },
    async (request, reply) => {
      const photo = store.photos.get(request.params.id);
      if (!photo) throw new NotFound({ resource: 'photo' });
      return reply.type(photo.type).send(photo.bytes);
    },
  );
};
