import type { Database } from '@waypost/database';
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import type { Principal } from '../base/auth/principal';
import type { Domains } from '../base/hosts/domains';
import { ImportViews } from './import-views';

it("reads an import's problems for its report, but not to learn whether it exists", async () => {
  const sent: string[] = [];
  const database = new Kysely({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (kysely) => new PostgresIntrospector(kysely),
      createQueryCompiler: () => new PostgresQueryCompiler(),
    },
    log: ({ query }) => void sent.push(query.sql),
  });
  const views = new ImportViews(database as unknown as Database, {} as Domains);
  const caller = { id: 'admin' } as Principal;
  await expect(views.require('a', caller)).rejects.toMatchObject({ code: 'not-found' });
  await expect(views.report('a', caller)).rejects.toMatchObject({ code: 'not-found' });
  expect(sent.map((sql) => sql.includes('import_problems'))).toEqual([false, true]);
});
