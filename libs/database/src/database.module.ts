import { type DynamicModule, Module } from '@nestjs/common';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import type { DatabaseLocation } from '@rolebook/settings';
import type { DataSource, DataSourceOptions } from 'typeorm';
import { Counter } from './counter.entity.js';
import { openDataSource, openMigrated } from './data-source.js';
import { Database } from './database.js';
import { Housekeeping } from './housekeeping.js';
import type { Lane } from './lane.js';

type EntityClass = new () => object;

export interface OpenOptions {
  /** Whether to create the schema or bring it up to date. By default, yes. */
  migrate?: boolean;
}

@Module({})
export class DatabaseModule {
  /** Repositories injected with `@InjectRepository` read through the default lane, `reader`. */
  static forRoot(
    location: DatabaseLocation,
    entities: EntityClass[],
    { migrate = true }: OpenOptions = {},
  ): DynamicModule {
    const laneModule = (lane: Lane): DynamicModule =>
      TypeOrmModule.forRootAsync({
        name: lane === 'reader' ? undefined : lane,
        // The writer opens first, because it creates and migrates the database.
        inject: lane === 'writer' ? [] : [getDataSourceToken('writer')],
        useFactory: () => ({ entities: [Counter, ...entities], toRetry: () => false }),
        dataSourceFactory: (options?: DataSourceOptions): Promise<DataSource> =>
          lane === 'writer' && migrate
            ? openMigrated(location, options?.entities)
            : openDataSource(location, lane, options?.entities),
      });
    return {
      module: DatabaseModule,
      global: true,
      imports: [laneModule('writer'), laneModule('reader'), laneModule('scanner')],
      providers: [Database, Housekeeping],
      exports: [Database, Housekeeping],
    };
  }
}
