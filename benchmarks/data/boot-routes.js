export const ID = '3f2b8c1e-7a4d-4e9b-8c55-0d1e2f3a4b5c';

/** A request to one of the routes that `routeSchema` describes. */
export function requestFor(route, changes) {
  const payload = {
    [`name${route}`]: 'Ada',
    email: 'ada@example.com',
    quantity: 2,
    status: 'open',
    tags: ['new'],
    address: { street: '1 Main Street', city: 'Leeds' },
    ...changes,
  };
  return { method: 'POST', url: `/things${route}/${ID}`, payload };
}
