import { ApiSchema } from '@nestjs/swagger';
import { Exposed } from '@rolebook/web';

@ApiSchema({ name: 'TestMail' })
export class TestMailDto {
  @Exposed() recipient!: string;
  @Exposed({ description: 'Whether the mail server took the mail.' }) accepted!: boolean;
  @Exposed({ description: "The mail server's answer, or why there was none." }) answer!: string;
}
