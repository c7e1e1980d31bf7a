import { runApp } from '@waypost/app-process';
import { createApi } from './create-api';

runApp('command', async (settings) => {
  const api = await createApi();
  await api.listen(settings.WAYPOST_API_PORT, settings.WAYPOST_HOST);
  return api;
});
