import { type Platform, startPlatform } from './platform';

/** Starts one platform before the tests of a file, hands it to `use`, and stops it after them. */
export function sharePlatform(use: (platform: Platform) => void, env: NodeJS.ProcessEnv = {}): void {
  let platform: Platform | undefined;
  beforeAll(async () => use((platform = await startPlatform(env))));
  afterAll(() => platform?.stop());
}
