import type { Resource } from '@rolebook/hypermedia';
import { Facts, Heading, type View } from '@rolebook/web';
import type { TestMailDto } from './mail.assembler.js';

export function testMailView({ data, links }: Resource<TestMailDto>): View {
  const content = (
    <>
      <Heading title="Test mail" parent={['Outbox', links.self]} />
      {data.accepted ? (
        <p class="notice" role="status">
          The mail server accepted the mail. Check that it arrives.
        </p>
      ) : (
        <p class="notice danger" role="alert">
          The mail was not sent.
        </p>
      )}
      <div class="card">
        <Facts
          facts={[
            ['To', data.recipient],
            ['Answer', <code key="answer">{data.answer}</code>],
          ]}
        />
      </div>
    </>
  );
  return { title: 'Test mail', section: 'outbox', content };
}
