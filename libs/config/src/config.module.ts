import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { DirectoryModule } from '@rolebook/directory';
import { ProvidersModule } from '@rolebook/providers';
import { AccessPreview } from './access/access-preview.js';
import { ConfigWriter } from './config-writer.js';
import { ConfigService } from './config.service.js';
import { Planner } from './planning/planner.js';
import { WantedApplications } from './planning/wanted-applications.js';
import { WantedMembers } from './planning/wanted-members.js';
import { WantedProviders } from './planning/wanted-providers.js';

/** Access as code. */
@Module({
  imports: [ApplicationsModule, DirectoryModule, ProvidersModule],
  providers: [
    AccessPreview,
    ConfigService,
    ConfigWriter,
    Planner,
    WantedApplications,
    WantedMembers,
    WantedProviders,
  ],
  exports: [AccessPreview, ConfigService],
})
export class ConfigModule {}
