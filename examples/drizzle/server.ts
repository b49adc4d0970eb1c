import app from './app.js';

const url = await app.listen({ host: '127.0.0.1', port: Number(process.env.PORT ?? 3000) });
console.log(`Try ${url}/users, or read ${url}/docs`);
