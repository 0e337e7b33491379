import { Sealed, ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Signs what a browser holds for some minutes. A restore or a new ENCRYPTION_KEY makes new ones. */
@Entity('server_keys')
@ShortLived()
export class ServerKey {
  @PrimaryColumn('varchar')
  name!: string;

  @Column('varchar')
  @Sealed({ disposable: true })
  secret!: string;
}
