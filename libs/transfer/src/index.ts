export { verifyBackup } from './backup/backup-file.js';
export { type BackupCounts, BackupService, type RestoreOptions } from './backup/backup.service.js';
export { type ExportQuery, exportQuery, ExportService } from './export/export.service.js';
export { holdersCsv } from './export/holders-csv.js';
export { type ImportOptions, importOptions } from './import/import-options.js';
export {
  ImportRefused,
  type ImportReport,
  type RowFault,
  warningsToShow,
} from './import/import-report.js';
export { type ImportResult, ImportService } from './import/import.service.js';
export { mapTargetsFor } from './import/reading/column-map.js';
export { encodingOf, textOf } from './import/reading/decoding.js';
export { bufferSource, fileSource, type Source } from './source.js';
export { TransferModule } from './transfer.module.js';
