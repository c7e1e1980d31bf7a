import { awaitDrain, runApp } from '@waypost/lifecycle';
import { runBackupTool } from './backup/backup-tool';
import { createApi, describeApi } from './create-api';

if (process.argv.includes('--openapi')) {
  void describeApi().then((document) => console.log(JSON.stringify(document)));
} else if (process.argv[2] === '--backup' || process.argv[2] === '--restore') {
  void runBackupTool(process.argv[2], process.argv[3] ?? '');
} else {
  runApp('command', async (settings) => {
    const api = await createApi();
    await api.listen(settings.WAYPOST_API_PORT, settings.WAYPOST_HOST);
    return { close: () => awaitDrain(settings).then(() => api.close()) };
  });
}
