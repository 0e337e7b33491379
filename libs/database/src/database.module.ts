import { type DynamicModule, Module } from '@nestjs/common';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import type { DatabaseLocation } from '@rolebook/settings';
import type { DataSource, DataSourceOptions } from 'typeorm';
import { Counter } from './counter.entity.js';
import { openDataSource, openMigrated } from './data-source.js';
import { Database } from './database.js';
import type { Lane } from './lane.js';
import { RecentChanges } from './recent-changes.entity.js';
import { Vault } from './vault.js';

type EntityClass = new () => object;

export interface OpenOptions {
  /** Whether to create the schema or bring it up to date. By default, yes. */
  migrate?: boolean;
}

@Module({})
class TablesModule {}

@Module({})
export class DatabaseModule {
  /** A feature's tables. Its `@InjectRepository` reads through the default lane, `reader`. */
  static forFeature(entities: EntityClass[]): DynamicModule {
    const lanes = [undefined, 'scanner', 'writer'].map((lane) =>
      TypeOrmModule.forFeature(entities, lane),
    );
    return { module: TablesModule, imports: lanes, exports: lanes };
  }

  static forRoot(location: DatabaseLocation, { migrate = true }: OpenOptions = {}): DynamicModule {
    const laneModule = (lane: Lane): DynamicModule =>
      TypeOrmModule.forRootAsync({
        name: lane === 'reader' ? undefined : lane,
        // The writer opens first, because it creates and migrates the database.
        inject: lane === 'writer' ? [] : [getDataSourceToken('writer')],
        useFactory: () => ({
          entities: [Counter, RecentChanges],
          autoLoadEntities: true,
          toRetry: () => false,
        }),
        dataSourceFactory: (options?: DataSourceOptions): Promise<DataSource> =>
          lane === 'writer' && migrate
            ? openMigrated(location, options?.entities)
            : openDataSource(location, lane, options?.entities),
      });
    return {
      module: DatabaseModule,
      global: true,
      imports: [laneModule('writer'), laneModule('reader'), laneModule('scanner')],
      providers: [Database, Vault],
      exports: [Database, Vault],
    };
  }
}
