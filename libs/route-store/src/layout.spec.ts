import { shardOf } from './layout';

it('looks for a route in the shard where earlier releases put it', () => {
  const names = ['', 'default/hello', 'go.example/日本語', 'default/😀', 'page 01J'];
  expect(names.map(shardOf)).toEqual([25, 25, 4, 59, 34]);
});
