export { MailSender, type TestResult } from './mail-sender.js';
export { MailModule } from './mail.module.js';
export { type MailDraft, MakesMailLink, Outbox } from './outbox.js';
export { OutgoingMail } from './outgoing-mail.entity.js';
