import { Stack } from '@mantine/core';
import { DomainChoice, useAddressValue } from '../shared/list-search';
import { Analyzer, useAnalyzer } from './analyzer';
import { RulesScreen } from './rules-screen';

export function TestUrl() {
  const [domain, setDomain] = useAddressValue('domain');
  const analyzer = useAnalyzer({ domain, sample: '/' });
  return (
    <RulesScreen>
      <Stack maw={760}>
        <DomainChoice w="fit-content" value={domain} onChange={setDomain} />
        <Analyzer analyzer={analyzer} />
      </Stack>
    </RulesScreen>
  );
}
