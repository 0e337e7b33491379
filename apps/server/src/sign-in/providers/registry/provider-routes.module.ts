import { Module } from '@nestjs/common';
import { ProvidersModule } from '@rolebook/providers';

@Module({ imports: [ProvidersModule] })
export class ProviderRoutesModule {}
