import { Stack } from '@mantine/core';
import { DomainSelect } from '../controls/domain-select';
import { useUrlParam } from '../navigation/url-params';
import { Analyzer, useAnalyzer } from './analyzer';
import { RulesScreen } from './rules-screen';

export function TestUrl() {
  const [domain, setDomain] = useUrlParam('domain');
  const analyzer = useAnalyzer({ domain, sample: '/' });
  return (
    <RulesScreen>
      <Stack maw={760}>
        <DomainSelect w="fit-content" value={domain} onChange={setDomain} />
        <Analyzer analyzer={analyzer} />
      </Stack>
    </RulesScreen>
  );
}
