import * as Schema from 'stipule/core';
import { Personal, listPersonalData } from './personal-data.js';
import { RetiredOn } from './retired-fields.js';

const Member = Schema.nested({
  nickname: Schema.string(),
  contact: Schema.nested({
    email: Schema.plugin(Schema.email(), Personal('signing in')),
    fax: Schema.plugin(
      Schema.string({ optional: true }),
      Personal('sending invoices'),
      RetiredOn('2030-01-01'),
    ),
  }),
});

for (const [path, purpose] of listPersonalData(Member)) {
  console.log(`${path} is personal data, kept for ${purpose}`);
}

const member = { nickname: 'ada', contact: { email: 'ada@example.com', fax: '555 0100' } };
for (const today of ['2029-12-31', '2030-01-01']) {
  const result = Member.check(member, { context: { today } });
  console.log(`On ${today}: ${result.ok ? 'accepted' : Schema.explain(result)}`);
}
