import { SendFailure } from './send-failure.js';

test.each([
  { command: 'RCPT TO', response: '550 5.1.1 No such user', kind: 'refused' },
  { command: 'RCPT TO', response: '550 5.1.10 Recipient not found', kind: 'refused' },
  { command: 'DATA', response: '554 5.7.1 Looks like spam', kind: 'refused' },
  { command: 'RCPT TO', response: '450 4.2.0 Greylisted', kind: 'deferred' },
  { command: 'RCPT TO', response: '421 Too many errors', kind: 'unavailable' },
  { command: 'RCPT TO', response: '530 5.7.0 Authentication required', kind: 'unavailable' },
  { command: 'RCPT TO', response: '550 5.1.8 Unknown sender domain', kind: 'unavailable' },
  { command: 'DATA', response: '550-5.4.5 Daily limit exceeded', kind: 'unavailable' },
  { command: 'RCPT TO', response: '554 5.7.1 <a@b>: Relay access denied', kind: 'unavailable' },
  { command: 'RCPT TO', response: '553 5.7.1 <a@b>: Sender address rejected', kind: 'unavailable' },
  { command: 'RCPT TO', response: '550 SMTP AUTH is required', kind: 'unavailable' },
  {
    command: 'RCPT TO',
    response: '550 5.1.1 User unknown in relay recipient table',
    kind: 'refused',
  },
  { command: 'MAIL FROM', response: '553 Not your address', kind: 'unavailable' },
  { command: 'AUTH PLAIN', response: '535 Wrong password', kind: 'unavailable' },
])('"$response" to $command is $kind', ({ command, response, kind }) => {
  const permanent = response.startsWith('5');
  const error = Object.assign(new Error(response), { command, response, permanent });
  expect(SendFailure.of(error).kind).toBe(kind);
});
