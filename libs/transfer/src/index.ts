export { verifyBackup } from './backup/backup-file.js';
export { type BackupCounts, BackupService } from './backup/backup.service.js';
export { type ExportQuery, exportQuery, ExportService } from './export/export.service.js';
export { USE_THE_COMMAND } from './import/import-limits.js';
export { type ImportOptions, importOptions } from './import/import-options.js';
export { ImportRefused, type ImportReport, type RowFault } from './import/import-report.js';
export { ImportService } from './import/import.service.js';
export { bufferSource, fileSource, type Source } from './source.js';
export { TransferModule } from './transfer.module.js';
